<?xml version="1.0" encoding="UTF-8"?>
<sbml xmlns="http://www.sbml.org/sbml/level3/version2/core" level="3" version="2">
  <model id="model" name="Lassa fever with a rodent reservoir" substanceUnits="item" timeUnits="time_unit" extentUnits="item">
    <annotation>
      <lassa:model xmlns:lassa="urn:lassa-core:model">{&quot;name&quot;: &quot;Lassa fever with a rodent reservoir&quot;, &quot;time_unit&quot;: &quot;day&quot;, &quot;infected&quot;: [&quot;E&quot;, &quot;I&quot;, &quot;I_R&quot;], &quot;flows&quot;: [{&quot;to&quot;: &quot;S&quot;, &quot;rate&quot;: &quot;Lambda_H&quot;}, {&quot;from&quot;: &quot;S&quot;, &quot;to&quot;: &quot;E&quot;, &quot;rate&quot;: &quot;lambda_H * S&quot;, &quot;infection&quot;: true}, {&quot;from&quot;: &quot;E&quot;, &quot;to&quot;: &quot;I&quot;, &quot;rate&quot;: &quot;sigma * E&quot;}, {&quot;from&quot;: &quot;I&quot;, &quot;to&quot;: &quot;R&quot;, &quot;rate&quot;: &quot;gamma * I&quot;}, {&quot;from&quot;: &quot;S&quot;, &quot;rate&quot;: &quot;mu_H * S&quot;}, {&quot;from&quot;: &quot;E&quot;, &quot;rate&quot;: &quot;mu_H * E&quot;}, {&quot;from&quot;: &quot;I&quot;, &quot;rate&quot;: &quot;(mu_H + delta) * I&quot;}, {&quot;from&quot;: &quot;R&quot;, &quot;rate&quot;: &quot;mu_H * R&quot;}, {&quot;to&quot;: &quot;S_R&quot;, &quot;rate&quot;: &quot;Lambda_R&quot;}, {&quot;from&quot;: &quot;S_R&quot;, &quot;to&quot;: &quot;I_R&quot;, &quot;rate&quot;: &quot;beta_R * S_R * I_R / N_R&quot;, &quot;infection&quot;: true}, {&quot;from&quot;: &quot;S_R&quot;, &quot;rate&quot;: &quot;mu_R * S_R&quot;}, {&quot;from&quot;: &quot;I_R&quot;, &quot;rate&quot;: &quot;mu_R * I_R&quot;}], &quot;states&quot;: {&quot;S&quot;: 100000.0, &quot;E&quot;: 0.0, &quot;I&quot;: 0.0, &quot;R&quot;: 0.0, &quot;S_R&quot;: 49500.0, &quot;I_R&quot;: 500.0}, &quot;parameters&quot;: {&quot;Lambda_H&quot;: {&quot;value&quot;: 5.0, &quot;description&quot;: &quot;Births&quot;, &quot;unit&quot;: &quot;people per day&quot;}, &quot;mu_H&quot;: {&quot;value&quot;: 5e-05, &quot;description&quot;: &quot;Natural death rate&quot;, &quot;unit&quot;: &quot;per day&quot;}, &quot;beta_H&quot;: {&quot;value&quot;: 0.0125, &quot;range&quot;: [0.005, 0.03], &quot;description&quot;: &quot;Spread between people&quot;, &quot;unit&quot;: &quot;per day&quot;}, &quot;beta_RH&quot;: {&quot;value&quot;: 2e-05, &quot;range&quot;: [1e-05, 4e-05], &quot;description&quot;: &quot;Spillover&quot;, &quot;unit&quot;: &quot;per day&quot;}, &quot;sigma&quot;: {&quot;value&quot;: 0.078125, &quot;description&quot;: &quot;1 / (12.8 days of incubation)&quot;, &quot;unit&quot;: &quot;per day&quot;, &quot;source&quot;: &quot;Akhmetzhanov et al. 2019&quot;}, &quot;gamma&quot;: {&quot;value&quot;: 0.0625, &quot;description&quot;: &quot;1 / (16 days to discharge)&quot;, &quot;unit&quot;: &quot;per day&quot;, &quot;source&quot;: &quot;Asogun et al. 2012&quot;}, &quot;delta&quot;: {&quot;value&quot;: 0.001, &quot;description&quot;: &quot;Death rate from the disease&quot;, &quot;unit&quot;: &quot;per day&quot;}, &quot;Lambda_R&quot;: {&quot;value&quot;: 250.0, &quot;description&quot;: &quot;Rodent births&quot;, &quot;unit&quot;: &quot;rodents per day&quot;}, &quot;mu_R&quot;: {&quot;value&quot;: 0.005, &quot;range&quot;: [0.003, 0.008], &quot;description&quot;: &quot;Rodent death rate&quot;, &quot;unit&quot;: &quot;per day&quot;}, &quot;beta_R&quot;: {&quot;value&quot;: 0.011, &quot;range&quot;: [0.006, 0.015], &quot;description&quot;: &quot;Spread between rodents&quot;, &quot;unit&quot;: &quot;per day&quot;}}, &quot;definitions&quot;: {&quot;N_H&quot;: &quot;S + E + I + R&quot;, &quot;N_R&quot;: &quot;S_R + I_R&quot;, &quot;lambda_H&quot;: &quot;beta_H * I / N_H + beta_RH * I_R / N_R&quot;}, &quot;layout&quot;: {&quot;S&quot;: [0.0, 0.0], &quot;E&quot;: [1.0, 0.0], &quot;I&quot;: [2.0, 0.0], &quot;R&quot;: [3.0, 0.0], &quot;S_R&quot;: [0.0, 1.3], &quot;I_R&quot;: [1.3, 1.3]}}</lassa:model>
    </annotation>
    <listOfUnitDefinitions>
      <unitDefinition id="time_unit">
        <listOfUnits>
          <unit kind="second" exponent="1" scale="0" multiplier="86400"/>
        </listOfUnits>
      </unitDefinition>
    </listOfUnitDefinitions>
    <listOfCompartments>
      <compartment id="population" spatialDimensions="3" size="1" constant="true"/>
    </listOfCompartments>
    <listOfSpecies>
      <species id="S" name="S" compartment="population" initialAmount="100000" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="E" name="E" compartment="population" initialAmount="0" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="I" name="I" compartment="population" initialAmount="0" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="R" name="R" compartment="population" initialAmount="0" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="S_R" name="S_R" compartment="population" initialAmount="49500" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="I_R" name="I_R" compartment="population" initialAmount="500" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
    </listOfSpecies>
    <listOfParameters>
      <parameter id="Lambda_H" name="Lambda_H" value="5" constant="true"/>
      <parameter id="mu_H" name="mu_H" value="5e-05" constant="true"/>
      <parameter id="beta_H" name="beta_H" value="0.0125" constant="true"/>
      <parameter id="beta_RH" name="beta_RH" value="2e-05" constant="true"/>
      <parameter id="sigma" name="sigma" value="0.078125" constant="true"/>
      <parameter id="gamma" name="gamma" value="0.0625" constant="true"/>
      <parameter id="delta" name="delta" value="0.001" constant="true"/>
      <parameter id="Lambda_R" name="Lambda_R" value="250" constant="true"/>
      <parameter id="mu_R" name="mu_R" value="0.005" constant="true"/>
      <parameter id="beta_R" name="beta_R" value="0.011" constant="true"/>
      <parameter id="N_H" name="N_H" constant="false"/>
      <parameter id="N_R" name="N_R" constant="false"/>
      <parameter id="lambda_H" name="lambda_H" constant="false"/>
    </listOfParameters>
    <listOfRules>
      <assignmentRule variable="N_H">
        <math xmlns="http://www.w3.org/1998/Math/MathML">
          <apply>
            <plus/>
            <ci> E </ci>
            <ci> I </ci>
            <ci> R </ci>
            <ci> S </ci>
          </apply>
        </math>
      </assignmentRule>
      <assignmentRule variable="N_R">
        <math xmlns="http://www.w3.org/1998/Math/MathML">
          <apply>
            <plus/>
            <ci> I_R </ci>
            <ci> S_R </ci>
          </apply>
        </math>
      </assignmentRule>
      <assignmentRule variable="lambda_H">
        <math xmlns="http://www.w3.org/1998/Math/MathML">
          <apply>
            <plus/>
            <apply>
              <times/>
              <ci> I </ci>
              <ci> beta_H </ci>
              <apply>
                <power/>
                <ci> N_H </ci>
                <cn> -1 </cn>
              </apply>
            </apply>
            <apply>
              <times/>
              <ci> I_R </ci>
              <ci> beta_RH </ci>
              <apply>
                <power/>
                <ci> N_R </ci>
                <cn> -1 </cn>
              </apply>
            </apply>
          </apply>
        </math>
      </assignmentRule>
    </listOfRules>
    <listOfReactions>
      <reaction id="flow1" reversible="false">
        <listOfProducts>
          <speciesReference species="S" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <ci> Lambda_H </ci>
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
          <modifierSpeciesReference species="I_R"/>
          <modifierSpeciesReference species="R"/>
          <modifierSpeciesReference species="S_R"/>
        </listOfModifiers>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> S </ci>
              <ci> lambda_H </ci>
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
              <ci> sigma </ci>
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
              <ci> gamma </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="flow5" reversible="false">
        <listOfReactants>
          <speciesReference species="S" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> S </ci>
              <ci> mu_H </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="flow6" reversible="false">
        <listOfReactants>
          <speciesReference species="E" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> E </ci>
              <ci> mu_H </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="flow7" reversible="false">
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
                <ci> mu_H </ci>
              </apply>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="flow8" reversible="false">
        <listOfReactants>
          <speciesReference species="R" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> R </ci>
              <ci> mu_H </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="flow9" reversible="false">
        <listOfProducts>
          <speciesReference species="S_R" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <ci> Lambda_R </ci>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="flow10" reversible="false">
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
              <ci> beta_R </ci>
              <apply>
                <power/>
                <ci> N_R </ci>
                <cn> -1 </cn>
              </apply>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="flow11" reversible="false">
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
      <reaction id="flow12" reversible="false">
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
