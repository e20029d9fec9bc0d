<?xml version="1.0" encoding="UTF-8"?>
<sbml xmlns="http://www.sbml.org/sbml/level3/version2/core" level="3" version="2">
  <model id="model" name="Awareness and diagnosis" substanceUnits="item" timeUnits="time_unit" extentUnits="item">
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
