<?xml version="1.0" encoding="UTF-8"?>
<sbml xmlns="http://www.sbml.org/sbml/level3/version2/core" level="3" version="2">
  <model id="model" name="Separation and treatment" substanceUnits="item" extentUnits="item">
    <annotation>
      <lassa:model xmlns:lassa="urn:lassa-core:model">{&quot;name&quot;: &quot;Separation and treatment&quot;, &quot;infected&quot;: [&quot;E_H&quot;, &quot;I_H&quot;, &quot;J_H&quot;, &quot;T_H&quot;, &quot;I_R&quot;], &quot;flows&quot;: [{&quot;to&quot;: &quot;S_H&quot;, &quot;rate&quot;: &quot;pi_H&quot;}, {&quot;from&quot;: &quot;S_H&quot;, &quot;to&quot;: &quot;E_H&quot;, &quot;rate&quot;: &quot;lambda*S_H&quot;, &quot;infection&quot;: true}, {&quot;from&quot;: &quot;E_H&quot;, &quot;to&quot;: &quot;I_H&quot;, &quot;rate&quot;: &quot;alpha*E_H&quot;}, {&quot;from&quot;: &quot;I_H&quot;, &quot;to&quot;: &quot;J_H&quot;, &quot;rate&quot;: &quot;phi*I_H&quot;}, {&quot;from&quot;: &quot;J_H&quot;, &quot;to&quot;: &quot;T_H&quot;, &quot;rate&quot;: &quot;tau*J_H&quot;}, {&quot;from&quot;: &quot;T_H&quot;, &quot;to&quot;: &quot;S_H&quot;, &quot;rate&quot;: &quot;omega*T_H&quot;}, {&quot;from&quot;: &quot;S_H&quot;, &quot;rate&quot;: &quot;mu_H*S_H&quot;}, {&quot;from&quot;: &quot;E_H&quot;, &quot;rate&quot;: &quot;mu_H*E_H&quot;}, {&quot;from&quot;: &quot;T_H&quot;, &quot;rate&quot;: &quot;mu_H*T_H&quot;}, {&quot;from&quot;: &quot;I_H&quot;, &quot;rate&quot;: &quot;(mu_H + delta)*I_H&quot;}, {&quot;from&quot;: &quot;J_H&quot;, &quot;rate&quot;: &quot;(mu_H + delta)*J_H&quot;}, {&quot;to&quot;: &quot;S_R&quot;, &quot;rate&quot;: &quot;pi_R&quot;}, {&quot;from&quot;: &quot;S_R&quot;, &quot;to&quot;: &quot;I_R&quot;, &quot;rate&quot;: &quot;beta1*I_R*S_R&quot;, &quot;infection&quot;: true}, {&quot;from&quot;: &quot;S_R&quot;, &quot;rate&quot;: &quot;mu_R*S_R&quot;}, {&quot;from&quot;: &quot;I_R&quot;, &quot;rate&quot;: &quot;mu_R*I_R&quot;}], &quot;states&quot;: {&quot;S_H&quot;: {&quot;value&quot;: 10000.0, &quot;description&quot;: &quot;Susceptible people&quot;, &quot;unit&quot;: &quot;people&quot;, &quot;source&quot;: &quot;Table 3 (citing Akanni and Adediipo 2018)&quot;}, &quot;E_H&quot;: {&quot;value&quot;: 3000.0, &quot;description&quot;: &quot;Exposed people&quot;, &quot;unit&quot;: &quot;people&quot;, &quot;source&quot;: &quot;Table 3 (assumed by the authors)&quot;}, &quot;I_H&quot;: {&quot;value&quot;: 2000.0, &quot;description&quot;: &quot;Infected people&quot;, &quot;unit&quot;: &quot;people&quot;, &quot;source&quot;: &quot;Table 3 (citing Akanni and Adediipo 2018)&quot;}, &quot;J_H&quot;: {&quot;value&quot;: 1500.0, &quot;description&quot;: &quot;Separated people&quot;, &quot;unit&quot;: &quot;people&quot;, &quot;source&quot;: &quot;Table 3 (assumed by the authors)&quot;}, &quot;T_H&quot;: {&quot;value&quot;: 600.0, &quot;description&quot;: &quot;Treated people&quot;, &quot;unit&quot;: &quot;people&quot;, &quot;source&quot;: &quot;Table 3 (citing Akanni and Adediipo 2018)&quot;}, &quot;S_R&quot;: {&quot;value&quot;: 200.0, &quot;description&quot;: &quot;Susceptible rodents&quot;, &quot;unit&quot;: &quot;rodents&quot;, &quot;source&quot;: &quot;Table 3 (the second row labelled S_H; citing Akanni and Adediipo 2018)&quot;}, &quot;I_R&quot;: {&quot;value&quot;: 125.0, &quot;description&quot;: &quot;Infected rodents&quot;, &quot;unit&quot;: &quot;rodents&quot;, &quot;source&quot;: &quot;Table 3 (citing Akanni and Adediipo 2018)&quot;}}, &quot;parameters&quot;: {&quot;pi_H&quot;: {&quot;value&quot;: 2000.0, &quot;description&quot;: &quot;Human recruitment&quot;, &quot;unit&quot;: &quot;people per time unit&quot;, &quot;source&quot;: &quot;Table 2 (citing Adewale et al. 2016)&quot;}, &quot;pi_R&quot;: {&quot;value&quot;: 500.0, &quot;description&quot;: &quot;Rodent recruitment&quot;, &quot;unit&quot;: &quot;rodents per time unit&quot;, &quot;source&quot;: &quot;Table 2 (citing Adewale et al. 2016)&quot;}, &quot;beta1&quot;: {&quot;value&quot;: 0.2, &quot;description&quot;: &quot;Transmission from rodents to people and rodents&quot;, &quot;unit&quot;: &quot;per rodent and time unit&quot;, &quot;source&quot;: &quot;Table 2 (citing Adewale et al. 2016)&quot;}, &quot;beta2&quot;: {&quot;value&quot;: 0.2, &quot;description&quot;: &quot;Transmission between people&quot;, &quot;unit&quot;: &quot;per person and time unit&quot;, &quot;source&quot;: &quot;Table 2 (estimated by the authors)&quot;}, &quot;alpha&quot;: {&quot;value&quot;: 0.003, &quot;description&quot;: &quot;Rate from exposed to infected&quot;, &quot;unit&quot;: &quot;per time unit&quot;, &quot;source&quot;: &quot;Table 2 (citing Adewale et al. 2016)&quot;}, &quot;phi&quot;: {&quot;value&quot;: 0.2, &quot;description&quot;: &quot;Separation rate&quot;, &quot;unit&quot;: &quot;per time unit&quot;, &quot;source&quot;: &quot;Table 2 (estimated by the authors)&quot;}, &quot;tau&quot;: {&quot;value&quot;: 0.75, &quot;description&quot;: &quot;Treatment rate&quot;, &quot;unit&quot;: &quot;per time unit&quot;, &quot;source&quot;: &quot;Table 2 (assumed by the authors)&quot;}, &quot;mu_H&quot;: {&quot;value&quot;: 0.02, &quot;description&quot;: &quot;Human natural death rate&quot;, &quot;unit&quot;: &quot;per time unit&quot;, &quot;source&quot;: &quot;Table 2 (citing Adewale et al. 2016)&quot;}, &quot;mu_R&quot;: {&quot;value&quot;: 0.02, &quot;description&quot;: &quot;Rodent natural death rate&quot;, &quot;unit&quot;: &quot;per time unit&quot;, &quot;source&quot;: &quot;Table 2 (citing Adewale et al. 2016)&quot;}, &quot;delta&quot;: {&quot;value&quot;: 0.1, &quot;description&quot;: &quot;Death rate from the disease&quot;, &quot;unit&quot;: &quot;per time unit&quot;, &quot;source&quot;: &quot;Table 2 (assumed by the authors)&quot;}, &quot;omega&quot;: {&quot;value&quot;: 0.54, &quot;description&quot;: &quot;Rate from treated to susceptible&quot;, &quot;unit&quot;: &quot;per time unit&quot;, &quot;source&quot;: &quot;Table 2 (assumed by the authors)&quot;}}, &quot;definitions&quot;: {&quot;lambda&quot;: &quot;beta1*I_R + beta2*I_H&quot;}, &quot;layout&quot;: {&quot;S_H&quot;: [0.0, 1.5], &quot;E_H&quot;: [1.0, 1.5], &quot;I_H&quot;: [2.0, 1.5], &quot;J_H&quot;: [2.0, 2.6], &quot;T_H&quot;: [0.0, 2.6], &quot;S_R&quot;: [0.0, 0.0], &quot;I_R&quot;: [1.0, 0.0]}}</lassa:model>
    </annotation>
    <listOfCompartments>
      <compartment id="population" spatialDimensions="3" size="1" constant="true"/>
    </listOfCompartments>
    <listOfSpecies>
      <species id="S_H" name="S_H" compartment="population" initialAmount="10000" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="E_H" name="E_H" compartment="population" initialAmount="3000" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="I_H" name="I_H" compartment="population" initialAmount="2000" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="J_H" name="J_H" compartment="population" initialAmount="1500" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="T_H" name="T_H" compartment="population" initialAmount="600" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="S_R" name="S_R" compartment="population" initialAmount="200" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="I_R" name="I_R" compartment="population" initialAmount="125" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
    </listOfSpecies>
    <listOfParameters>
      <parameter id="pi_H" name="pi_H" value="2000" constant="true"/>
      <parameter id="pi_R" name="pi_R" value="500" constant="true"/>
      <parameter id="beta1" name="beta1" value="0.2" constant="true"/>
      <parameter id="beta2" name="beta2" value="0.2" constant="true"/>
      <parameter id="alpha" name="alpha" value="0.003" constant="true"/>
      <parameter id="phi" name="phi" value="0.2" constant="true"/>
      <parameter id="tau" name="tau" value="0.75" constant="true"/>
      <parameter id="mu_H" name="mu_H" value="0.02" constant="true"/>
      <parameter id="mu_R" name="mu_R" value="0.02" constant="true"/>
      <parameter id="delta" name="delta" value="0.1" constant="true"/>
      <parameter id="omega" name="omega" value="0.54" constant="true"/>
      <parameter id="lambda" name="lambda" constant="false"/>
    </listOfParameters>
    <listOfRules>
      <assignmentRule variable="lambda">
        <math xmlns="http://www.w3.org/1998/Math/MathML">
          <apply>
            <plus/>
            <apply>
              <times/>
              <ci> I_H </ci>
              <ci> beta2 </ci>
            </apply>
            <apply>
              <times/>
              <ci> I_R </ci>
              <ci> beta1 </ci>
            </apply>
          </apply>
        </math>
      </assignmentRule>
    </listOfRules>
    <listOfReactions>
      <reaction id="flow1" reversible="false">
        <listOfProducts>
          <speciesReference species="S_H" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <ci> pi_H </ci>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="flow2" reversible="false">
        <listOfReactants>
          <speciesReference species="S_H" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="E_H" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <listOfModifiers>
          <modifierSpeciesReference species="I_H"/>
          <modifierSpeciesReference species="I_R"/>
        </listOfModifiers>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> S_H </ci>
              <ci> lambda </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="flow3" reversible="false">
        <listOfReactants>
          <speciesReference species="E_H" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="I_H" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> E_H </ci>
              <ci> alpha </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="flow4" reversible="false">
        <listOfReactants>
          <speciesReference species="I_H" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="J_H" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> I_H </ci>
              <ci> phi </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="flow5" reversible="false">
        <listOfReactants>
          <speciesReference species="J_H" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="T_H" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> J_H </ci>
              <ci> tau </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="flow6" reversible="false">
        <listOfReactants>
          <speciesReference species="T_H" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="S_H" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> T_H </ci>
              <ci> omega </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="flow7" reversible="false">
        <listOfReactants>
          <speciesReference species="S_H" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> S_H </ci>
              <ci> mu_H </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="flow8" reversible="false">
        <listOfReactants>
          <speciesReference species="E_H" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> E_H </ci>
              <ci> mu_H </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="flow9" reversible="false">
        <listOfReactants>
          <speciesReference species="T_H" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> T_H </ci>
              <ci> mu_H </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="flow10" reversible="false">
        <listOfReactants>
          <speciesReference species="I_H" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> I_H </ci>
              <apply>
                <plus/>
                <ci> delta </ci>
                <ci> mu_H </ci>
              </apply>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="flow11" reversible="false">
        <listOfReactants>
          <speciesReference species="J_H" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> J_H </ci>
              <apply>
                <plus/>
                <ci> delta </ci>
                <ci> mu_H </ci>
              </apply>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="flow12" reversible="false">
        <listOfProducts>
          <speciesReference species="S_R" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <ci> pi_R </ci>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="flow13" reversible="false">
        <listOfReactants>
          <speciesReference species="S_R" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="I_R" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> I_R </ci>
              <ci> S_R </ci>
              <ci> beta1 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="flow14" reversible="false">
        <listOfReactants>
          <speciesReference species="S_R" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> S_R </ci>
              <ci> mu_R </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="flow15" reversible="false">
        <listOfReactants>
          <speciesReference species="I_R" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> I_R </ci>
              <ci> mu_R </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
    </listOfReactions>
  </model>
</sbml>
