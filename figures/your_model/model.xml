<?xml version="1.0" encoding="UTF-8"?>
<sbml xmlns="http://www.sbml.org/sbml/level3/version2/core" level="3" version="2">
  <model id="model" name="Lassa fever with a rodent reservoir" substanceUnits="item" timeUnits="time_unit" extentUnits="item">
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
