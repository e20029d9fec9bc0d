<?xml version="1.0" encoding="UTF-8"?>
<sbml xmlns="http://www.sbml.org/sbml/level3/version2/core" level="3" version="2">
  <model id="model" name="Sexual and reservoir transmission" substanceUnits="item" extentUnits="item">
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
