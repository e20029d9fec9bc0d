<?xml version="1.0" encoding="UTF-8"?>
<sbml xmlns="http://www.sbml.org/sbml/level3/version2/core" level="3" version="2">
  <model id="model" name="Awareness and diagnosis" substanceUnits="item" timeUnits="time_unit" extentUnits="item">
    <annotation>
      <lassa:model xmlns:lassa="urn:lassa-core:model">{&quot;name&quot;: &quot;Awareness and diagnosis&quot;, &quot;time_unit&quot;: &quot;year&quot;, &quot;infected&quot;: [&quot;E_H&quot;, &quot;I_H&quot;, &quot;J1&quot;, &quot;J2&quot;, &quot;I_S&quot;, &quot;I_R&quot;], &quot;flows&quot;: [{&quot;to&quot;: &quot;S_W&quot;, &quot;rate&quot;: &quot;Lambda_H&quot;}, {&quot;from&quot;: &quot;S_W&quot;, &quot;to&quot;: &quot;S_A&quot;, &quot;rate&quot;: &quot;n*pi*S_W&quot;}, {&quot;from&quot;: &quot;S_A&quot;, &quot;to&quot;: &quot;S_W&quot;, &quot;rate&quot;: &quot;sigma*(1 - P)*S_A&quot;}, {&quot;from&quot;: &quot;S_A&quot;, &quot;rate&quot;: &quot;(mu_H + sigma*P)*S_A&quot;}, {&quot;from&quot;: &quot;S_W&quot;, &quot;to&quot;: &quot;E_H&quot;, &quot;rate&quot;: &quot;(1 - n)*lambda_H*S_W&quot;, &quot;infection&quot;: true}, {&quot;from&quot;: &quot;S_A&quot;, &quot;to&quot;: &quot;E_H&quot;, &quot;rate&quot;: &quot;tau*lambda_H*S_A&quot;, &quot;infection&quot;: true}, {&quot;from&quot;: &quot;E_H&quot;, &quot;to&quot;: &quot;I_H&quot;, &quot;rate&quot;: &quot;theta*E_H&quot;}, {&quot;from&quot;: &quot;I_H&quot;, &quot;to&quot;: &quot;J1&quot;, &quot;rate&quot;: &quot;q*k*I_H&quot;}, {&quot;from&quot;: &quot;I_H&quot;, &quot;to&quot;: &quot;J2&quot;, &quot;rate&quot;: &quot;(1 - q)*k*I_H&quot;}, {&quot;from&quot;: &quot;J2&quot;, &quot;to&quot;: &quot;J1&quot;, &quot;rate&quot;: &quot;gamma*J2&quot;}, {&quot;from&quot;: &quot;J1&quot;, &quot;to&quot;: &quot;I_S&quot;, &quot;rate&quot;: &quot;phi1*J1&quot;}, {&quot;from&quot;: &quot;I_S&quot;, &quot;to&quot;: &quot;R_H&quot;, &quot;rate&quot;: &quot;r1*I_S&quot;}, {&quot;from&quot;: &quot;J1&quot;, &quot;to&quot;: &quot;R_H&quot;, &quot;rate&quot;: &quot;r2*J1&quot;}, {&quot;from&quot;: &quot;J2&quot;, &quot;to&quot;: &quot;R_H&quot;, &quot;rate&quot;: &quot;r3*J2&quot;}, {&quot;from&quot;: &quot;R_H&quot;, &quot;to&quot;: &quot;S_W&quot;, &quot;rate&quot;: &quot;alpha1*R_H&quot;}, {&quot;from&quot;: &quot;R_H&quot;, &quot;to&quot;: &quot;S_A&quot;, &quot;rate&quot;: &quot;alpha2*R_H&quot;}, {&quot;from&quot;: &quot;S_W&quot;, &quot;rate&quot;: &quot;mu_H*S_W&quot;}, {&quot;from&quot;: &quot;E_H&quot;, &quot;rate&quot;: &quot;mu_H*E_H&quot;}, {&quot;from&quot;: &quot;R_H&quot;, &quot;rate&quot;: &quot;mu_H*R_H&quot;}, {&quot;from&quot;: &quot;I_H&quot;, &quot;rate&quot;: &quot;(mu_H + delta1)*I_H&quot;}, {&quot;from&quot;: &quot;J1&quot;, &quot;rate&quot;: &quot;(mu_H + delta2)*J1&quot;}, {&quot;from&quot;: &quot;J2&quot;, &quot;rate&quot;: &quot;(mu_H + delta3)*J2&quot;}, {&quot;from&quot;: &quot;I_S&quot;, &quot;rate&quot;: &quot;(mu_H + delta4)*I_S&quot;}, {&quot;to&quot;: &quot;S_R&quot;, &quot;rate&quot;: &quot;Lambda_R&quot;}, {&quot;from&quot;: &quot;S_R&quot;, &quot;to&quot;: &quot;I_R&quot;, &quot;rate&quot;: &quot;lambda_R*S_R&quot;, &quot;infection&quot;: true}, {&quot;from&quot;: &quot;S_R&quot;, &quot;rate&quot;: &quot;(mu_R + epsilon)*S_R&quot;}, {&quot;from&quot;: &quot;I_R&quot;, &quot;rate&quot;: &quot;(mu_R + epsilon)*I_R&quot;}], &quot;states&quot;: {&quot;S_W&quot;: {&quot;value&quot;: 200808917.0, &quot;range&quot;: [100000000.0, 200808917.0], &quot;description&quot;: &quot;Unaware susceptible&quot;, &quot;unit&quot;: &quot;people&quot;, &quot;source&quot;: &quot;Not in our copy; the paper&apos;s whole population before the programme&quot;, &quot;provenance&quot;: &quot;assumed&quot;}, &quot;S_A&quot;: {&quot;value&quot;: 0.0, &quot;range&quot;: [0.0, 100000000.0], &quot;description&quot;: &quot;Aware susceptible&quot;, &quot;unit&quot;: &quot;people&quot;, &quot;source&quot;: &quot;Not in our copy; the programme starts at time 0&quot;, &quot;provenance&quot;: &quot;assumed&quot;}, &quot;E_H&quot;: {&quot;value&quot;: 0.0, &quot;range&quot;: [0.0, 30.0], &quot;description&quot;: &quot;Exposed&quot;, &quot;unit&quot;: &quot;people&quot;, &quot;source&quot;: &quot;Not in our copy; spillover starts the cases&quot;, &quot;provenance&quot;: &quot;assumed&quot;}, &quot;I_H&quot;: {&quot;value&quot;: 0.0, &quot;range&quot;: [0.0, 327.0], &quot;description&quot;: &quot;Infectious&quot;, &quot;unit&quot;: &quot;people&quot;, &quot;source&quot;: &quot;Not in our copy; spillover starts the cases&quot;, &quot;provenance&quot;: &quot;assumed&quot;}, &quot;J1&quot;: {&quot;value&quot;: 0.0, &quot;range&quot;: [0.0, 327.0], &quot;description&quot;: &quot;Diagnosed&quot;, &quot;unit&quot;: &quot;people&quot;, &quot;source&quot;: &quot;Not in our copy; spillover starts the cases&quot;, &quot;provenance&quot;: &quot;assumed&quot;}, &quot;J2&quot;: {&quot;value&quot;: 0.0, &quot;range&quot;: [0.0, 327.0], &quot;description&quot;: &quot;Undiagnosed&quot;, &quot;unit&quot;: &quot;people&quot;, &quot;source&quot;: &quot;Not in our copy; spillover starts the cases&quot;, &quot;provenance&quot;: &quot;assumed&quot;}, &quot;I_S&quot;: {&quot;value&quot;: 0.0, &quot;range&quot;: [0.0, 327.0], &quot;description&quot;: &quot;Isolated&quot;, &quot;unit&quot;: &quot;people&quot;, &quot;source&quot;: &quot;Not in our copy; spillover starts the cases&quot;, &quot;provenance&quot;: &quot;assumed&quot;}, &quot;R_H&quot;: {&quot;value&quot;: 0.0, &quot;range&quot;: [0.0, 10000.0], &quot;description&quot;: &quot;Recovered&quot;, &quot;unit&quot;: &quot;people&quot;, &quot;source&quot;: &quot;Not in our copy; spillover starts the cases&quot;, &quot;provenance&quot;: &quot;assumed&quot;}, &quot;S_R&quot;: {&quot;value&quot;: 750000.0, &quot;range&quot;: [500000.0, 950000.0], &quot;description&quot;: &quot;Susceptible rodents&quot;, &quot;unit&quot;: &quot;rodents&quot;, &quot;source&quot;: &quot;Not in our copy; the reservoir&apos;s endemic state&quot;, &quot;provenance&quot;: &quot;assumed&quot;}, &quot;I_R&quot;: {&quot;value&quot;: 250000.0, &quot;range&quot;: [50000.0, 500000.0], &quot;description&quot;: &quot;Infected rodents&quot;, &quot;unit&quot;: &quot;rodents&quot;, &quot;source&quot;: &quot;Not in our copy; the reservoir&apos;s endemic state&quot;, &quot;provenance&quot;: &quot;assumed&quot;}}, &quot;parameters&quot;: {&quot;Lambda_H&quot;: {&quot;value&quot;: 4098510.0, &quot;description&quot;: &quot;Human recruitment&quot;, &quot;unit&quot;: &quot;people per year&quot;, &quot;source&quot;: &quot;Table 1, which calls it assumed; Section 4 derives it from the population&quot;}, &quot;Lambda_R&quot;: {&quot;value&quot;: 1500000.0, &quot;range&quot;: [150000.0, 15000000.0], &quot;description&quot;: &quot;Rodent recruitment&quot;, &quot;unit&quot;: &quot;rodents per year&quot;, &quot;source&quot;: &quot;Not in our copy; keeps a million rodents (only the infected share matters)&quot;, &quot;provenance&quot;: &quot;assumed&quot;}, &quot;beta_H&quot;: {&quot;value&quot;: 0.05, &quot;description&quot;: &quot;Transmission between people&quot;, &quot;unit&quot;: &quot;per year&quot;, &quot;source&quot;: &quot;Table 1, citing Onuorah et al. 2016&quot;}, &quot;beta_RH&quot;: {&quot;value&quot;: 1.43066e-05, &quot;range&quot;: [7e-06, 3e-05], &quot;description&quot;: &quot;Transmission from rodents to people&quot;, &quot;unit&quot;: &quot;per year&quot;, &quot;source&quot;: &quot;Not in our copy; set so that the first year has the paper&apos;s 327 cases&quot;, &quot;provenance&quot;: &quot;assumed&quot;}, &quot;beta_R&quot;: {&quot;value&quot;: 2.0, &quot;range&quot;: [1.8, 4.0], &quot;description&quot;: &quot;Transmission between rodents&quot;, &quot;unit&quot;: &quot;per year&quot;, &quot;source&quot;: &quot;Not in our copy; lets the reservoir persist&quot;, &quot;provenance&quot;: &quot;assumed&quot;}, &quot;n&quot;: {&quot;value&quot;: 0.6, &quot;description&quot;: &quot;Share of people with awareness&quot;, &quot;unit&quot;: &quot;fraction&quot;, &quot;source&quot;: &quot;Table 1 (N), which calls it assumed&quot;}, &quot;pi&quot;: {&quot;value&quot;: 3.0, &quot;description&quot;: &quot;Rate of gaining awareness&quot;, &quot;unit&quot;: &quot;per year&quot;, &quot;source&quot;: &quot;Table 1, which calls it assumed&quot;}, &quot;P&quot;: {&quot;value&quot;: 0.2, &quot;description&quot;: &quot;Share of those who forget that (5) does not return&quot;, &quot;unit&quot;: &quot;fraction&quot;, &quot;source&quot;: &quot;Table 1, which calls it assumed&quot;}, &quot;sigma&quot;: {&quot;value&quot;: 0.1, &quot;description&quot;: &quot;Rate of forgetting&quot;, &quot;unit&quot;: &quot;per year&quot;, &quot;source&quot;: &quot;Table 1, which calls it assumed&quot;}, &quot;tau&quot;: {&quot;value&quot;: 0.5, &quot;description&quot;: &quot;Relative risk of the aware&quot;, &quot;unit&quot;: &quot;fraction&quot;, &quot;source&quot;: &quot;Table 1, which calls it assumed&quot;}, &quot;alpha1&quot;: {&quot;value&quot;: 0.03, &quot;description&quot;: &quot;Loss of immunity to unaware&quot;, &quot;unit&quot;: &quot;per year&quot;, &quot;source&quot;: &quot;Table 1 (direction as in the equations), which calls it assumed&quot;}, &quot;alpha2&quot;: {&quot;value&quot;: 0.02, &quot;description&quot;: &quot;Loss of immunity to aware&quot;, &quot;unit&quot;: &quot;per year&quot;, &quot;source&quot;: &quot;Table 1 (direction as in the equations), which calls it assumed&quot;}, &quot;theta&quot;: {&quot;value&quot;: 27.037037037037038, &quot;range&quot;: [17.381, 60.833], &quot;description&quot;: &quot;Rate from exposed to infectious&quot;, &quot;unit&quot;: &quot;per year&quot;, &quot;source&quot;: &quot;Not in our copy; 365/13.5 from the paper&apos;s 6 to 21 days of incubation&quot;, &quot;provenance&quot;: &quot;assumed&quot;}, &quot;q&quot;: {&quot;value&quot;: 0.85, &quot;description&quot;: &quot;Share diagnosed&quot;, &quot;unit&quot;: &quot;fraction&quot;, &quot;source&quot;: &quot;Table 1 (Q), which calls it assumed&quot;}, &quot;k&quot;: {&quot;value&quot;: 0.9, &quot;description&quot;: &quot;Rate of diagnosis&quot;, &quot;unit&quot;: &quot;per year&quot;, &quot;source&quot;: &quot;Table 1 (K), citing Obabiyi and Akindele 2017&quot;}, &quot;gamma&quot;: {&quot;value&quot;: 0.3, &quot;description&quot;: &quot;Rate from undiagnosed to diagnosed&quot;, &quot;unit&quot;: &quot;per year&quot;, &quot;source&quot;: &quot;Table 1, citing Obabiyi and Akindele 2017&quot;}, &quot;phi1&quot;: {&quot;value&quot;: 0.6, &quot;description&quot;: &quot;Rate of isolation&quot;, &quot;unit&quot;: &quot;per year&quot;, &quot;source&quot;: &quot;Table 1, citing Onuorah et al. 2016&quot;}, &quot;r1&quot;: {&quot;value&quot;: 0.7, &quot;description&quot;: &quot;Recovery of the isolated&quot;, &quot;unit&quot;: &quot;per year&quot;, &quot;source&quot;: &quot;Table 1, citing Onuorah et al. 2016&quot;}, &quot;r2&quot;: {&quot;value&quot;: 0.7, &quot;description&quot;: &quot;Recovery of the diagnosed&quot;, &quot;unit&quot;: &quot;per year&quot;, &quot;source&quot;: &quot;Table 1, citing Obabiyi and Akindele 2017&quot;}, &quot;r3&quot;: {&quot;value&quot;: 0.25, &quot;description&quot;: &quot;Recovery of the undiagnosed&quot;, &quot;unit&quot;: &quot;per year&quot;, &quot;source&quot;: &quot;Table 1, citing Obabiyi and Akindele 2017&quot;}, &quot;mu_H&quot;: {&quot;value&quot;: 0.02041, &quot;description&quot;: &quot;Human natural death rate&quot;, &quot;unit&quot;: &quot;per year&quot;, &quot;source&quot;: &quot;Table 1, citing UNAIDS 2014&quot;}, &quot;mu_R&quot;: {&quot;value&quot;: 1.0, &quot;range&quot;: [0.7, 1.2], &quot;description&quot;: &quot;Rodent natural death rate&quot;, &quot;unit&quot;: &quot;per year&quot;, &quot;source&quot;: &quot;Not in our copy; a life of one year&quot;, &quot;provenance&quot;: &quot;assumed&quot;}, &quot;epsilon&quot;: {&quot;value&quot;: 0.5, &quot;range&quot;: [0.0, 0.55], &quot;description&quot;: &quot;Rodent death rate from hunting&quot;, &quot;unit&quot;: &quot;per year&quot;, &quot;source&quot;: &quot;Not in our copy; half the natural rate&quot;, &quot;provenance&quot;: &quot;assumed&quot;}, &quot;delta1&quot;: {&quot;value&quot;: 0.022, &quot;description&quot;: &quot;Disease death rate of the infectious&quot;, &quot;unit&quot;: &quot;per year&quot;, &quot;source&quot;: &quot;Table 1, which calls it assumed&quot;}, &quot;delta2&quot;: {&quot;value&quot;: 0.021, &quot;description&quot;: &quot;Disease death rate of the diagnosed&quot;, &quot;unit&quot;: &quot;per year&quot;, &quot;source&quot;: &quot;Table 1, which calls it assumed&quot;}, &quot;delta3&quot;: {&quot;value&quot;: 0.012, &quot;description&quot;: &quot;Disease death rate of the undiagnosed&quot;, &quot;unit&quot;: &quot;per year&quot;, &quot;source&quot;: &quot;Table 1, which calls it assumed&quot;}, &quot;delta4&quot;: {&quot;value&quot;: 0.014, &quot;description&quot;: &quot;Disease death rate of the isolated&quot;, &quot;unit&quot;: &quot;per year&quot;, &quot;source&quot;: &quot;Table 1, which calls it assumed&quot;}}, &quot;definitions&quot;: {&quot;N_H&quot;: &quot;S_W + S_A + E_H + I_H + J1 + J2 + I_S + R_H&quot;, &quot;N_R&quot;: &quot;S_R + I_R&quot;, &quot;lambda_H&quot;: &quot;beta_RH*I_R/N_R + beta_H*(E_H + I_H + J1 + J2 + I_S)/N_H&quot;, &quot;lambda_R&quot;: &quot;beta_R*I_R/N_R&quot;}, &quot;layout&quot;: {&quot;S_W&quot;: [0.0, 1.3], &quot;S_A&quot;: [0.95, 2.4], &quot;E_H&quot;: [1.7, 1.3], &quot;I_H&quot;: [2.9, 1.3], &quot;J1&quot;: [3.6, 2.4], &quot;J2&quot;: [2.5, 2.4], &quot;I_S&quot;: [3.6, 4.1], &quot;R_H&quot;: [0.8, 4.1], &quot;S_R&quot;: [0.45, 0.0], &quot;I_R&quot;: [1.45, 0.0]}}</lassa:model>
    </annotation>
    <listOfUnitDefinitions>
      <unitDefinition id="time_unit">
        <listOfUnits>
          <unit kind="second" exponent="1" scale="0" multiplier="31557600"/>
        </listOfUnits>
      </unitDefinition>
    </listOfUnitDefinitions>
    <listOfCompartments>
      <compartment id="population" spatialDimensions="3" size="1" constant="true"/>
    </listOfCompartments>
    <listOfSpecies>
      <species id="S_W" name="S_W" compartment="population" initialAmount="200808917" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="S_A" name="S_A" compartment="population" initialAmount="0" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="E_H" name="E_H" compartment="population" initialAmount="0" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="I_H" name="I_H" compartment="population" initialAmount="0" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="J1" name="J1" compartment="population" initialAmount="0" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="J2" name="J2" compartment="population" initialAmount="0" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="I_S" name="I_S" compartment="population" initialAmount="0" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="R_H" name="R_H" compartment="population" initialAmount="0" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="S_R" name="S_R" compartment="population" initialAmount="750000" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="I_R" name="I_R" compartment="population" initialAmount="250000" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
    </listOfSpecies>
    <listOfParameters>
      <parameter id="Lambda_H" name="Lambda_H" value="4098510" constant="true"/>
      <parameter id="Lambda_R" name="Lambda_R" value="1500000" constant="true"/>
      <parameter id="beta_H" name="beta_H" value="0.05" constant="true"/>
      <parameter id="beta_RH" name="beta_RH" value="1.43066e-05" constant="true"/>
      <parameter id="beta_R" name="beta_R" value="2" constant="true"/>
      <parameter id="n" name="n" value="0.6" constant="true"/>
      <parameter id="pi" name="pi" value="3" constant="true"/>
      <parameter id="P" name="P" value="0.2" constant="true"/>
      <parameter id="sigma" name="sigma" value="0.1" constant="true"/>
      <parameter id="tau" name="tau" value="0.5" constant="true"/>
      <parameter id="alpha1" name="alpha1" value="0.03" constant="true"/>
      <parameter id="alpha2" name="alpha2" value="0.02" constant="true"/>
      <parameter id="theta" name="theta" value="27.037037037037" constant="true"/>
      <parameter id="q" name="q" value="0.85" constant="true"/>
      <parameter id="k" name="k" value="0.9" constant="true"/>
      <parameter id="gamma" name="gamma" value="0.3" constant="true"/>
      <parameter id="phi1" name="phi1" value="0.6" constant="true"/>
      <parameter id="r1" name="r1" value="0.7" constant="true"/>
      <parameter id="r2" name="r2" value="0.7" constant="true"/>
      <parameter id="r3" name="r3" value="0.25" constant="true"/>
      <parameter id="mu_H" name="mu_H" value="0.02041" constant="true"/>
      <parameter id="mu_R" name="mu_R" value="1" constant="true"/>
      <parameter id="epsilon" name="epsilon" value="0.5" constant="true"/>
      <parameter id="delta1" name="delta1" value="0.022" constant="true"/>
      <parameter id="delta2" name="delta2" value="0.021" constant="true"/>
      <parameter id="delta3" name="delta3" value="0.012" constant="true"/>
      <parameter id="delta4" name="delta4" value="0.014" constant="true"/>
      <parameter id="N_H" name="N_H" constant="false"/>
      <parameter id="N_R" name="N_R" constant="false"/>
      <parameter id="lambda_H" name="lambda_H" constant="false"/>
      <parameter id="lambda_R" name="lambda_R" constant="false"/>
    </listOfParameters>
    <listOfRules>
      <assignmentRule variable="N_H">
        <math xmlns="http://www.w3.org/1998/Math/MathML">
          <apply>
            <plus/>
            <ci> E_H </ci>
            <ci> I_H </ci>
            <ci> I_S </ci>
            <ci> J1 </ci>
            <ci> J2 </ci>
            <ci> R_H </ci>
            <ci> S_A </ci>
            <ci> S_W </ci>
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
              <ci> I_R </ci>
              <ci> beta_RH </ci>
              <apply>
                <power/>
                <ci> N_R </ci>
                <cn> -1 </cn>
              </apply>
            </apply>
            <apply>
              <times/>
              <ci> beta_H </ci>
              <apply>
                <power/>
                <ci> N_H </ci>
                <cn> -1 </cn>
              </apply>
              <apply>
                <plus/>
                <ci> E_H </ci>
                <ci> I_H </ci>
                <ci> I_S </ci>
                <ci> J1 </ci>
                <ci> J2 </ci>
              </apply>
            </apply>
          </apply>
        </math>
      </assignmentRule>
      <assignmentRule variable="lambda_R">
        <math xmlns="http://www.w3.org/1998/Math/MathML">
          <apply>
            <times/>
            <ci> I_R </ci>
            <ci> beta_R </ci>
            <apply>
              <power/>
              <ci> N_R </ci>
              <cn> -1 </cn>
            </apply>
          </apply>
        </math>
      </assignmentRule>
    </listOfRules>
    <listOfReactions>
      <reaction id="flow1" reversible="false">
        <listOfProducts>
          <speciesReference species="S_W" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <ci> Lambda_H </ci>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="flow2" reversible="false">
        <listOfReactants>
          <speciesReference species="S_W" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="S_A" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> S_W </ci>
              <ci> n </ci>
              <ci> pi </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="flow3" reversible="false">
        <listOfReactants>
          <speciesReference species="S_A" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="S_W" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> S_A </ci>
              <ci> sigma </ci>
              <apply>
                <plus/>
                <cn> 1 </cn>
                <apply>
                  <times/>
                  <cn> -1 </cn>
                  <ci> P </ci>
                </apply>
              </apply>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="flow4" reversible="false">
        <listOfReactants>
          <speciesReference species="S_A" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> S_A </ci>
              <apply>
                <plus/>
                <ci> mu_H </ci>
                <apply>
                  <times/>
                  <ci> P </ci>
                  <ci> sigma </ci>
                </apply>
              </apply>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="flow5" reversible="false">
        <listOfReactants>
          <speciesReference species="S_W" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="E_H" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <listOfModifiers>
          <modifierSpeciesReference species="I_H"/>
          <modifierSpeciesReference species="I_R"/>
          <modifierSpeciesReference species="I_S"/>
          <modifierSpeciesReference species="J1"/>
          <modifierSpeciesReference species="J2"/>
          <modifierSpeciesReference species="R_H"/>
          <modifierSpeciesReference species="S_A"/>
          <modifierSpeciesReference species="S_R"/>
        </listOfModifiers>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> S_W </ci>
              <ci> lambda_H </ci>
              <apply>
                <plus/>
                <cn> 1 </cn>
                <apply>
                  <times/>
                  <cn> -1 </cn>
                  <ci> n </ci>
                </apply>
              </apply>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="flow6" reversible="false">
        <listOfReactants>
          <speciesReference species="S_A" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="E_H" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <listOfModifiers>
          <modifierSpeciesReference species="I_H"/>
          <modifierSpeciesReference species="I_R"/>
          <modifierSpeciesReference species="I_S"/>
          <modifierSpeciesReference species="J1"/>
          <modifierSpeciesReference species="J2"/>
          <modifierSpeciesReference species="R_H"/>
          <modifierSpeciesReference species="S_R"/>
          <modifierSpeciesReference species="S_W"/>
        </listOfModifiers>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> S_A </ci>
              <ci> lambda_H </ci>
              <ci> tau </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="flow7" reversible="false">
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
              <ci> theta </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="flow8" reversible="false">
        <listOfReactants>
          <speciesReference species="I_H" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="J1" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> I_H </ci>
              <ci> k </ci>
              <ci> q </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="flow9" reversible="false">
        <listOfReactants>
          <speciesReference species="I_H" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="J2" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> I_H </ci>
              <ci> k </ci>
              <apply>
                <plus/>
                <cn> 1 </cn>
                <apply>
                  <times/>
                  <cn> -1 </cn>
                  <ci> q </ci>
                </apply>
              </apply>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="flow10" reversible="false">
        <listOfReactants>
          <speciesReference species="J2" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="J1" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> J2 </ci>
              <ci> gamma </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="flow11" reversible="false">
        <listOfReactants>
          <speciesReference species="J1" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="I_S" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> J1 </ci>
              <ci> phi1 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="flow12" reversible="false">
        <listOfReactants>
          <speciesReference species="I_S" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="R_H" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> I_S </ci>
              <ci> r1 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="flow13" reversible="false">
        <listOfReactants>
          <speciesReference species="J1" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="R_H" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> J1 </ci>
              <ci> r2 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="flow14" reversible="false">
        <listOfReactants>
          <speciesReference species="J2" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="R_H" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> J2 </ci>
              <ci> r3 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="flow15" reversible="false">
        <listOfReactants>
          <speciesReference species="R_H" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="S_W" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> R_H </ci>
              <ci> alpha1 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="flow16" reversible="false">
        <listOfReactants>
          <speciesReference species="R_H" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="S_A" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> R_H </ci>
              <ci> alpha2 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="flow17" reversible="false">
        <listOfReactants>
          <speciesReference species="S_W" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> S_W </ci>
              <ci> mu_H </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="flow18" reversible="false">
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
      <reaction id="flow19" reversible="false">
        <listOfReactants>
          <speciesReference species="R_H" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> R_H </ci>
              <ci> mu_H </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="flow20" reversible="false">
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
                <ci> delta1 </ci>
                <ci> mu_H </ci>
              </apply>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="flow21" reversible="false">
        <listOfReactants>
          <speciesReference species="J1" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> J1 </ci>
              <apply>
                <plus/>
                <ci> delta2 </ci>
                <ci> mu_H </ci>
              </apply>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="flow22" reversible="false">
        <listOfReactants>
          <speciesReference species="J2" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> J2 </ci>
              <apply>
                <plus/>
                <ci> delta3 </ci>
                <ci> mu_H </ci>
              </apply>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="flow23" reversible="false">
        <listOfReactants>
          <speciesReference species="I_S" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> I_S </ci>
              <apply>
                <plus/>
                <ci> delta4 </ci>
                <ci> mu_H </ci>
              </apply>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="flow24" reversible="false">
        <listOfProducts>
          <speciesReference species="S_R" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <ci> Lambda_R </ci>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="flow25" reversible="false">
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
              <ci> S_R </ci>
              <ci> lambda_R </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="flow26" reversible="false">
        <listOfReactants>
          <speciesReference species="S_R" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> S_R </ci>
              <apply>
                <plus/>
                <ci> epsilon </ci>
                <ci> mu_R </ci>
              </apply>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="flow27" reversible="false">
        <listOfReactants>
          <speciesReference species="I_R" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> I_R </ci>
              <apply>
                <plus/>
                <ci> epsilon </ci>
                <ci> mu_R </ci>
              </apply>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
    </listOfReactions>
  </model>
</sbml>
