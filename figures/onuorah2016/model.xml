<?xml version="1.0" encoding="UTF-8"?>
<sbml xmlns="http://www.sbml.org/sbml/level3/version2/core" level="3" version="2">
  <model id="model" name="Sexual and reservoir transmission" substanceUnits="item" extentUnits="item">
    <annotation>
      <lassa:model xmlns:lassa="urn:lassa-core:model">{&quot;name&quot;: &quot;Sexual and reservoir transmission&quot;, &quot;infected&quot;: [&quot;I1&quot;, &quot;I2&quot;, &quot;R1&quot;, &quot;R2&quot;], &quot;flows&quot;: [{&quot;to&quot;: &quot;S1&quot;, &quot;rate&quot;: &quot;beta_H*theta*N_H&quot;}, {&quot;from&quot;: &quot;S1&quot;, &quot;to&quot;: &quot;I1&quot;, &quot;rate&quot;: &quot;lambda1*S1&quot;, &quot;infection&quot;: true}, {&quot;from&quot;: &quot;I1&quot;, &quot;to&quot;: &quot;S1&quot;, &quot;rate&quot;: &quot;gamma*I1&quot;}, {&quot;from&quot;: &quot;S1&quot;, &quot;rate&quot;: &quot;mu1*S1&quot;}, {&quot;from&quot;: &quot;I1&quot;, &quot;rate&quot;: &quot;(mu1 + delta1)*I1&quot;}, {&quot;to&quot;: &quot;S2&quot;, &quot;rate&quot;: &quot;beta_H*(1 - theta)*N_H&quot;}, {&quot;from&quot;: &quot;S2&quot;, &quot;to&quot;: &quot;I2&quot;, &quot;rate&quot;: &quot;lambda2*S2&quot;, &quot;infection&quot;: true}, {&quot;from&quot;: &quot;I2&quot;, &quot;to&quot;: &quot;S2&quot;, &quot;rate&quot;: &quot;gamma*I2&quot;}, {&quot;from&quot;: &quot;S2&quot;, &quot;rate&quot;: &quot;mu1*S2&quot;}, {&quot;from&quot;: &quot;I2&quot;, &quot;rate&quot;: &quot;(mu1 + delta1)*I2&quot;}, {&quot;to&quot;: &quot;R1&quot;, &quot;rate&quot;: &quot;beta_R*N_R&quot;, &quot;infection&quot;: true}, {&quot;from&quot;: &quot;R1&quot;, &quot;to&quot;: &quot;R2&quot;, &quot;rate&quot;: &quot;sigma*R1&quot;}, {&quot;from&quot;: &quot;R1&quot;, &quot;rate&quot;: &quot;(mu2 + delta2)*R1&quot;}, {&quot;from&quot;: &quot;R2&quot;, &quot;rate&quot;: &quot;(mu2 + delta2)*R2&quot;}], &quot;states&quot;: {&quot;S1&quot;: {&quot;value&quot;: 850.0, &quot;description&quot;: &quot;Susceptible men&quot;, &quot;unit&quot;: &quot;people&quot;, &quot;source&quot;: &quot;Caption of Figure 4&quot;}, &quot;I1&quot;: {&quot;value&quot;: 350.0, &quot;description&quot;: &quot;Infected men&quot;, &quot;unit&quot;: &quot;people&quot;, &quot;source&quot;: &quot;Caption of Figure 2&quot;}, &quot;S2&quot;: {&quot;value&quot;: 900.0, &quot;description&quot;: &quot;Susceptible women&quot;, &quot;unit&quot;: &quot;people&quot;, &quot;source&quot;: &quot;Caption of Figure 3&quot;}, &quot;I2&quot;: {&quot;value&quot;: 500.0, &quot;description&quot;: &quot;Infected women&quot;, &quot;unit&quot;: &quot;people&quot;, &quot;source&quot;: &quot;Caption of Figure 1&quot;}, &quot;R1&quot;: {&quot;value&quot;: 100.0, &quot;range&quot;: [0.0, 1000.0], &quot;description&quot;: &quot;Dormant reservoir&quot;, &quot;unit&quot;: &quot;rodents&quot;, &quot;source&quot;: &quot;Not in our copy; of the order of the human classes&quot;, &quot;provenance&quot;: &quot;assumed&quot;}, &quot;R2&quot;: {&quot;value&quot;: 100.0, &quot;range&quot;: [0.0, 1000.0], &quot;description&quot;: &quot;Active reservoir&quot;, &quot;unit&quot;: &quot;rodents&quot;, &quot;source&quot;: &quot;Not in our copy; of the order of the human classes&quot;, &quot;provenance&quot;: &quot;assumed&quot;}}, &quot;parameters&quot;: {&quot;beta_H&quot;: {&quot;value&quot;: 0.038, &quot;description&quot;: &quot;Human birth rate&quot;, &quot;unit&quot;: &quot;per time unit&quot;, &quot;source&quot;: &quot;Table 1 (citing CIA 2015)&quot;}, &quot;beta_R&quot;: {&quot;value&quot;: 0.56, &quot;description&quot;: &quot;Reservoir birth rate&quot;, &quot;unit&quot;: &quot;per time unit&quot;, &quot;source&quot;: &quot;Table 1 (estimated by the authors)&quot;}, &quot;theta&quot;: {&quot;value&quot;: 0.6, &quot;description&quot;: &quot;Share of births that are male&quot;, &quot;unit&quot;: &quot;fraction&quot;, &quot;source&quot;: &quot;Table 1 (estimated by the authors)&quot;}, &quot;alpha1&quot;: {&quot;value&quot;: 0.6, &quot;description&quot;: &quot;Transmission from women to men&quot;, &quot;unit&quot;: &quot;per partner and time unit&quot;, &quot;source&quot;: &quot;Table 1 (estimated by the authors)&quot;}, &quot;alpha2&quot;: {&quot;value&quot;: 0.5, &quot;description&quot;: &quot;Transmission from men to women&quot;, &quot;unit&quot;: &quot;per partner and time unit&quot;, &quot;source&quot;: &quot;Table 1 (estimated by the authors)&quot;}, &quot;alpha3&quot;: {&quot;value&quot;: 0.6, &quot;description&quot;: &quot;Transmission from the reservoir to men&quot;, &quot;unit&quot;: &quot;per time unit&quot;, &quot;source&quot;: &quot;Table 1 (estimated by the authors)&quot;}, &quot;alpha4&quot;: {&quot;value&quot;: 0.6, &quot;description&quot;: &quot;Transmission from the reservoir to women&quot;, &quot;unit&quot;: &quot;per time unit&quot;, &quot;source&quot;: &quot;Table 1 (estimated by the authors)&quot;}, &quot;c1&quot;: {&quot;value&quot;: 2.0, &quot;description&quot;: &quot;Male partners of a woman&quot;, &quot;unit&quot;: &quot;partners&quot;, &quot;source&quot;: &quot;Table 1 (citing Williams et al. 1996)&quot;}, &quot;c2&quot;: {&quot;value&quot;: 3.0, &quot;description&quot;: &quot;Female partners of a man&quot;, &quot;unit&quot;: &quot;partners&quot;, &quot;source&quot;: &quot;Table 1 (citing Williams et al. 1996)&quot;}, &quot;mu1&quot;: {&quot;value&quot;: 0.02, &quot;description&quot;: &quot;Human natural death rate&quot;, &quot;unit&quot;: &quot;per time unit&quot;, &quot;source&quot;: &quot;Table 1 (citing CIA 2015)&quot;}, &quot;mu2&quot;: {&quot;value&quot;: 0.6, &quot;description&quot;: &quot;Reservoir natural death rate&quot;, &quot;unit&quot;: &quot;per time unit&quot;, &quot;source&quot;: &quot;Table 1 (estimated by the authors)&quot;}, &quot;gamma&quot;: {&quot;value&quot;: 0.9, &quot;description&quot;: &quot;Recovery rate&quot;, &quot;unit&quot;: &quot;per time unit&quot;, &quot;source&quot;: &quot;Table 1 (estimated by the authors)&quot;}, &quot;sigma&quot;: {&quot;value&quot;: 0.8, &quot;description&quot;: &quot;Rate from dormant to active reservoir&quot;, &quot;unit&quot;: &quot;per time unit&quot;, &quot;source&quot;: &quot;Table 1 (estimated by the authors)&quot;}, &quot;delta1&quot;: {&quot;value&quot;: 0.2, &quot;description&quot;: &quot;Human death rate from the disease&quot;, &quot;unit&quot;: &quot;per time unit&quot;, &quot;source&quot;: &quot;Table 1 (estimated by the authors)&quot;}, &quot;delta2&quot;: {&quot;value&quot;: 0.3, &quot;description&quot;: &quot;Reservoir death rate from pesticide&quot;, &quot;unit&quot;: &quot;per time unit&quot;, &quot;source&quot;: &quot;Table 1 (estimated by the authors)&quot;}, &quot;epsilon&quot;: {&quot;value&quot;: 0.8, &quot;description&quot;: &quot;Condom efficacy&quot;, &quot;unit&quot;: &quot;fraction&quot;, &quot;source&quot;: &quot;Table 1 (citing Garba and Gumel 2010)&quot;}, &quot;tau&quot;: {&quot;value&quot;: 0.6, &quot;description&quot;: &quot;Condom compliance&quot;, &quot;unit&quot;: &quot;fraction&quot;, &quot;source&quot;: &quot;Appendix A (Table 1 gives 0 to 1 and cites Abdulrahman 2014)&quot;}}, &quot;definitions&quot;: {&quot;N_H&quot;: &quot;S1 + I1 + S2 + I2&quot;, &quot;N_R&quot;: &quot;R1 + R2&quot;, &quot;lambda1&quot;: &quot;(c2*alpha1*(1 - epsilon*tau)*I2 + alpha3*R2)/N_H&quot;, &quot;lambda2&quot;: &quot;(c1*alpha2*(1 - epsilon*tau)*I1 + alpha4*R2)/N_H&quot;}, &quot;disease_free&quot;: {&quot;S1&quot;: &quot;theta*N_H&quot;, &quot;S2&quot;: &quot;(1 - theta)*N_H&quot;}, &quot;layout&quot;: {&quot;S1&quot;: [1.7, 0.0], &quot;I1&quot;: [0.0, 0.0], &quot;S2&quot;: [0.0, 2.0], &quot;I2&quot;: [1.7, 2.0], &quot;R1&quot;: [-1.2, 1.0], &quot;R2&quot;: [-0.3, 1.0]}}</lassa:model>
    </annotation>
    <listOfCompartments>
      <compartment id="population" spatialDimensions="3" size="1" constant="true"/>
    </listOfCompartments>
    <listOfSpecies>
      <species id="S1" name="S1" compartment="population" initialAmount="850" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="I1" name="I1" compartment="population" initialAmount="350" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="S2" name="S2" compartment="population" initialAmount="900" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="I2" name="I2" compartment="population" initialAmount="500" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="R1" name="R1" compartment="population" initialAmount="100" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="R2" name="R2" compartment="population" initialAmount="100" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
    </listOfSpecies>
    <listOfParameters>
      <parameter id="beta_H" name="beta_H" value="0.038" constant="true"/>
      <parameter id="beta_R" name="beta_R" value="0.56" constant="true"/>
      <parameter id="theta" name="theta" value="0.6" constant="true"/>
      <parameter id="alpha1" name="alpha1" value="0.6" constant="true"/>
      <parameter id="alpha2" name="alpha2" value="0.5" constant="true"/>
      <parameter id="alpha3" name="alpha3" value="0.6" constant="true"/>
      <parameter id="alpha4" name="alpha4" value="0.6" constant="true"/>
      <parameter id="c1" name="c1" value="2" constant="true"/>
      <parameter id="c2" name="c2" value="3" constant="true"/>
      <parameter id="mu1" name="mu1" value="0.02" constant="true"/>
      <parameter id="mu2" name="mu2" value="0.6" constant="true"/>
      <parameter id="gamma" name="gamma" value="0.9" constant="true"/>
      <parameter id="sigma" name="sigma" value="0.8" constant="true"/>
      <parameter id="delta1" name="delta1" value="0.2" constant="true"/>
      <parameter id="delta2" name="delta2" value="0.3" constant="true"/>
      <parameter id="epsilon" name="epsilon" value="0.8" constant="true"/>
      <parameter id="tau" name="tau" value="0.6" constant="true"/>
      <parameter id="N_H" name="N_H" constant="false"/>
      <parameter id="N_R" name="N_R" constant="false"/>
      <parameter id="lambda1" name="lambda1" constant="false"/>
      <parameter id="lambda2" name="lambda2" constant="false"/>
    </listOfParameters>
    <listOfRules>
      <assignmentRule variable="N_H">
        <math xmlns="http://www.w3.org/1998/Math/MathML">
          <apply>
            <plus/>
            <ci> I1 </ci>
            <ci> I2 </ci>
            <ci> S1 </ci>
            <ci> S2 </ci>
          </apply>
        </math>
      </assignmentRule>
      <assignmentRule variable="N_R">
        <math xmlns="http://www.w3.org/1998/Math/MathML">
          <apply>
            <plus/>
            <ci> R1 </ci>
            <ci> R2 </ci>
          </apply>
        </math>
      </assignmentRule>
      <assignmentRule variable="lambda1">
        <math xmlns="http://www.w3.org/1998/Math/MathML">
          <apply>
            <times/>
            <apply>
              <power/>
              <ci> N_H </ci>
              <cn> -1 </cn>
            </apply>
            <apply>
              <plus/>
              <apply>
                <times/>
                <ci> R2 </ci>
                <ci> alpha3 </ci>
              </apply>
              <apply>
                <times/>
                <ci> I2 </ci>
                <ci> alpha1 </ci>
                <ci> c2 </ci>
                <apply>
                  <plus/>
                  <cn> 1 </cn>
                  <apply>
                    <times/>
                    <cn> -1 </cn>
                    <ci> epsilon </ci>
                    <ci> tau </ci>
                  </apply>
                </apply>
              </apply>
            </apply>
          </apply>
        </math>
      </assignmentRule>
      <assignmentRule variable="lambda2">
        <math xmlns="http://www.w3.org/1998/Math/MathML">
          <apply>
            <times/>
            <apply>
              <power/>
              <ci> N_H </ci>
              <cn> -1 </cn>
            </apply>
            <apply>
              <plus/>
              <apply>
                <times/>
                <ci> R2 </ci>
                <ci> alpha4 </ci>
              </apply>
              <apply>
                <times/>
                <ci> I1 </ci>
                <ci> alpha2 </ci>
                <ci> c1 </ci>
                <apply>
                  <plus/>
                  <cn> 1 </cn>
                  <apply>
                    <times/>
                    <cn> -1 </cn>
                    <ci> epsilon </ci>
                    <ci> tau </ci>
                  </apply>
                </apply>
              </apply>
            </apply>
          </apply>
        </math>
      </assignmentRule>
    </listOfRules>
    <listOfReactions>
      <reaction id="flow1" reversible="false">
        <listOfProducts>
          <speciesReference species="S1" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <listOfModifiers>
          <modifierSpeciesReference species="I1"/>
          <modifierSpeciesReference species="I2"/>
          <modifierSpeciesReference species="S2"/>
        </listOfModifiers>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> N_H </ci>
              <ci> beta_H </ci>
              <ci> theta </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="flow2" reversible="false">
        <listOfReactants>
          <speciesReference species="S1" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="I1" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <listOfModifiers>
          <modifierSpeciesReference species="I2"/>
          <modifierSpeciesReference species="R2"/>
          <modifierSpeciesReference species="S2"/>
        </listOfModifiers>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> S1 </ci>
              <ci> lambda1 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="flow3" reversible="false">
        <listOfReactants>
          <speciesReference species="I1" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="S1" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> I1 </ci>
              <ci> gamma </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="flow4" reversible="false">
        <listOfReactants>
          <speciesReference species="S1" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> S1 </ci>
              <ci> mu1 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="flow5" reversible="false">
        <listOfReactants>
          <speciesReference species="I1" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> I1 </ci>
              <apply>
                <plus/>
                <ci> delta1 </ci>
                <ci> mu1 </ci>
              </apply>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="flow6" reversible="false">
        <listOfProducts>
          <speciesReference species="S2" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <listOfModifiers>
          <modifierSpeciesReference species="I1"/>
          <modifierSpeciesReference species="I2"/>
          <modifierSpeciesReference species="S1"/>
        </listOfModifiers>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> N_H </ci>
              <ci> beta_H </ci>
              <apply>
                <plus/>
                <cn> 1 </cn>
                <apply>
                  <times/>
                  <cn> -1 </cn>
                  <ci> theta </ci>
                </apply>
              </apply>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="flow7" reversible="false">
        <listOfReactants>
          <speciesReference species="S2" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="I2" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <listOfModifiers>
          <modifierSpeciesReference species="I1"/>
          <modifierSpeciesReference species="R2"/>
          <modifierSpeciesReference species="S1"/>
        </listOfModifiers>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> S2 </ci>
              <ci> lambda2 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="flow8" reversible="false">
        <listOfReactants>
          <speciesReference species="I2" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="S2" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> I2 </ci>
              <ci> gamma </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="flow9" reversible="false">
        <listOfReactants>
          <speciesReference species="S2" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> S2 </ci>
              <ci> mu1 </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="flow10" reversible="false">
        <listOfReactants>
          <speciesReference species="I2" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> I2 </ci>
              <apply>
                <plus/>
                <ci> delta1 </ci>
                <ci> mu1 </ci>
              </apply>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="flow11" reversible="false">
        <listOfProducts>
          <speciesReference species="R1" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <listOfModifiers>
          <modifierSpeciesReference species="R2"/>
        </listOfModifiers>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> N_R </ci>
              <ci> beta_R </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="flow12" reversible="false">
        <listOfReactants>
          <speciesReference species="R1" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="R2" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> R1 </ci>
              <ci> sigma </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="flow13" reversible="false">
        <listOfReactants>
          <speciesReference species="R1" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> R1 </ci>
              <apply>
                <plus/>
                <ci> delta2 </ci>
                <ci> mu2 </ci>
              </apply>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="flow14" reversible="false">
        <listOfReactants>
          <speciesReference species="R2" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> R2 </ci>
              <apply>
                <plus/>
                <ci> delta2 </ci>
                <ci> mu2 </ci>
              </apply>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
    </listOfReactions>
  </model>
</sbml>
