<?xml version="1.0" encoding="UTF-8"?>
<sbml xmlns="http://www.sbml.org/sbml/level3/version2/core" level="3" version="2">
  <model id="model" name="Relapse and reinfection" substanceUnits="item" timeUnits="time_unit" extentUnits="item">
    <annotation>
      <lassa:model xmlns:lassa="urn:lassa-core:model">{&quot;name&quot;: &quot;Relapse and reinfection&quot;, &quot;time_unit&quot;: &quot;month&quot;, &quot;infected&quot;: [&quot;E&quot;, &quot;I&quot;, &quot;R&quot;], &quot;flows&quot;: [{&quot;to&quot;: &quot;S&quot;, &quot;rate&quot;: &quot;pi&quot;}, {&quot;from&quot;: &quot;S&quot;, &quot;to&quot;: &quot;E&quot;, &quot;rate&quot;: &quot;beta*S*I&quot;, &quot;infection&quot;: true}, {&quot;from&quot;: &quot;E&quot;, &quot;to&quot;: &quot;I&quot;, &quot;rate&quot;: &quot;theta1*E&quot;}, {&quot;from&quot;: &quot;I&quot;, &quot;to&quot;: &quot;R&quot;, &quot;rate&quot;: &quot;theta2*I&quot;}, {&quot;from&quot;: &quot;R&quot;, &quot;to&quot;: &quot;S&quot;, &quot;rate&quot;: &quot;rho1*R&quot;}, {&quot;from&quot;: &quot;R&quot;, &quot;to&quot;: &quot;I&quot;, &quot;rate&quot;: &quot;rho2*R&quot;}, {&quot;from&quot;: &quot;S&quot;, &quot;rate&quot;: &quot;mu*S&quot;}, {&quot;from&quot;: &quot;E&quot;, &quot;rate&quot;: &quot;mu*E&quot;}, {&quot;from&quot;: &quot;R&quot;, &quot;rate&quot;: &quot;mu*R&quot;}, {&quot;from&quot;: &quot;I&quot;, &quot;rate&quot;: &quot;(mu + delta)*I&quot;}], &quot;states&quot;: {&quot;S&quot;: {&quot;value&quot;: 6.0, &quot;range&quot;: [3.0, 7.5], &quot;description&quot;: &quot;Susceptible&quot;, &quot;unit&quot;: &quot;population units&quot;, &quot;source&quot;: &quot;Not in our copy; the four states sum to pi/mu&quot;, &quot;provenance&quot;: &quot;assumed&quot;}, &quot;E&quot;: {&quot;value&quot;: 0.75, &quot;range&quot;: [0.05, 1.5], &quot;description&quot;: &quot;Exposed&quot;, &quot;unit&quot;: &quot;population units&quot;, &quot;source&quot;: &quot;Not in our copy; a tenth of pi/mu&quot;, &quot;provenance&quot;: &quot;assumed&quot;}, &quot;I&quot;: {&quot;value&quot;: 0.5, &quot;range&quot;: [0.05, 1.5], &quot;description&quot;: &quot;Infectious&quot;, &quot;unit&quot;: &quot;population units&quot;, &quot;source&quot;: &quot;Not in our copy; fewer than the exposed&quot;, &quot;provenance&quot;: &quot;assumed&quot;}, &quot;R&quot;: {&quot;value&quot;: 0.25, &quot;range&quot;: [0.0, 1.5], &quot;description&quot;: &quot;Recovered&quot;, &quot;unit&quot;: &quot;population units&quot;, &quot;source&quot;: &quot;Not in our copy; fewer than the infectious&quot;, &quot;provenance&quot;: &quot;assumed&quot;}}, &quot;parameters&quot;: {&quot;pi&quot;: {&quot;value&quot;: 0.15, &quot;description&quot;: &quot;Recruitment&quot;, &quot;unit&quot;: &quot;population units per month&quot;, &quot;source&quot;: &quot;Table 1, citing Akinpelu and Akinwande 2018&quot;}, &quot;beta&quot;: {&quot;value&quot;: 0.08, &quot;description&quot;: &quot;Contact rate&quot;, &quot;unit&quot;: &quot;per population unit and month&quot;, &quot;source&quot;: &quot;Table 1, which calls it an estimate&quot;}, &quot;mu&quot;: {&quot;value&quot;: 0.02, &quot;description&quot;: &quot;Natural death rate&quot;, &quot;unit&quot;: &quot;per month&quot;, &quot;source&quot;: &quot;Table 1, citing Akinpelu and Akinwande 2018&quot;}, &quot;theta1&quot;: {&quot;value&quot;: 0.5, &quot;description&quot;: &quot;Rate from exposed to infectious&quot;, &quot;unit&quot;: &quot;per month&quot;, &quot;source&quot;: &quot;Table 1, citing Akinpelu and Akinwande 2018&quot;}, &quot;theta2&quot;: {&quot;value&quot;: 0.6, &quot;description&quot;: &quot;Treatment rate (I to R)&quot;, &quot;unit&quot;: &quot;per month&quot;, &quot;source&quot;: &quot;Solved from Table 2 (Table 1 gives 0 to 1, and calls it calibrated)&quot;, &quot;provenance&quot;: &quot;recovered&quot;}, &quot;delta&quot;: {&quot;value&quot;: 0.3, &quot;description&quot;: &quot;Death rate from the disease&quot;, &quot;unit&quot;: &quot;per month&quot;, &quot;source&quot;: &quot;Table 1, citing Akinpelu and Akinwande 2018&quot;}, &quot;rho1&quot;: {&quot;value&quot;: 0.2, &quot;description&quot;: &quot;Return to susceptible (R to S)&quot;, &quot;unit&quot;: &quot;per month&quot;, &quot;source&quot;: &quot;Solved from Table 2 (Table 1 gives 0 to 1, and calls it calibrated)&quot;, &quot;provenance&quot;: &quot;recovered&quot;}, &quot;rho2&quot;: {&quot;value&quot;: 0.1, &quot;description&quot;: &quot;Return to infectious (R to I)&quot;, &quot;unit&quot;: &quot;per month&quot;, &quot;source&quot;: &quot;Solved from Table 2 (Table 1 gives 0 to 1, and calls it calibrated)&quot;, &quot;provenance&quot;: &quot;recovered&quot;}}, &quot;layout&quot;: {&quot;S&quot;: [0.0, 0.0], &quot;E&quot;: [1.2, 0.0], &quot;I&quot;: [1.2, 1.2], &quot;R&quot;: [0.0, 1.2]}}</lassa:model>
    </annotation>
    <listOfUnitDefinitions>
      <unitDefinition id="time_unit">
        <listOfUnits>
          <unit kind="second" exponent="1" scale="0" multiplier="2629800"/>
        </listOfUnits>
      </unitDefinition>
    </listOfUnitDefinitions>
    <listOfCompartments>
      <compartment id="population" spatialDimensions="3" size="1" constant="true"/>
    </listOfCompartments>
    <listOfSpecies>
      <species id="S" name="S" compartment="population" initialAmount="6" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="E" name="E" compartment="population" initialAmount="0.75" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="I" name="I" compartment="population" initialAmount="0.5" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="R" name="R" compartment="population" initialAmount="0.25" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
    </listOfSpecies>
    <listOfParameters>
      <parameter id="pi" name="pi" value="0.15" constant="true"/>
      <parameter id="beta" name="beta" value="0.08" constant="true"/>
      <parameter id="mu" name="mu" value="0.02" constant="true"/>
      <parameter id="theta1" name="theta1" value="0.5" constant="true"/>
      <parameter id="theta2" name="theta2" value="0.6" constant="true"/>
      <parameter id="delta" name="delta" value="0.3" constant="true"/>
      <parameter id="rho1" name="rho1" value="0.2" constant="true"/>
      <parameter id="rho2" name="rho2" value="0.1" constant="true"/>
    </listOfParameters>
    <listOfReactions>
      <reaction id="flow1" reversible="false">
        <listOfProducts>
          <speciesReference species="S" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <ci> pi </ci>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="flow2" reversible="false">
        <listOfReactants>
          <speciesReference species="S" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="E" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <listOfModifiers>
          <modifierSpeciesReference species="I"/>
        </listOfModifiers>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> I </ci>
              <ci> S </ci>
              <ci> beta </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="flow3" reversible="false">
        <listOfReactants>
          <speciesReference species="E" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="I" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> E </ci>
              <ci> theta1 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="flow4" reversible="false">
        <listOfReactants>
          <speciesReference species="I" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="R" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> I </ci>
              <ci> theta2 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="flow5" reversible="false">
        <listOfReactants>
          <speciesReference species="R" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="S" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> R </ci>
              <ci> rho1 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="flow6" reversible="false">
        <listOfReactants>
          <speciesReference species="R" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="I" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> R </ci>
              <ci> rho2 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="flow7" reversible="false">
        <listOfReactants>
          <speciesReference species="S" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> S </ci>
              <ci> mu </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="flow8" reversible="false">
        <listOfReactants>
          <speciesReference species="E" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> E </ci>
              <ci> mu </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="flow9" reversible="false">
        <listOfReactants>
          <speciesReference species="R" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> R </ci>
              <ci> mu </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="flow10" reversible="false">
        <listOfReactants>
          <speciesReference species="I" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> I </ci>
              <apply>
                <plus/>
                <ci> delta </ci>
                <ci> mu </ci>
              </apply>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
    </listOfReactions>
  </model>
</sbml>
