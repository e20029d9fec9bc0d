<?xml version="1.0" encoding="UTF-8"?>
<sbml xmlns="http://www.sbml.org/sbml/level3/version2/core" level="3" version="2">
  <model id="model" name="Seasonal spillover (ours)" substanceUnits="item" timeUnits="time_unit" extentUnits="item">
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
      <species id="S" name="S" compartment="population" initialAmount="200000000" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="E" name="E" compartment="population" initialAmount="0" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="I" name="I" compartment="population" initialAmount="0" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="J" name="J" compartment="population" initialAmount="0" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="R" name="R" compartment="population" initialAmount="0" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="S_R" name="S_R" compartment="population" initialAmount="0.7" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="I_R" name="I_R" compartment="population" initialAmount="0.3" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
    </listOfSpecies>
    <listOfParameters>
      <parameter id="b" name="b" value="0.778987719993086" constant="true"/>
      <parameter id="a" name="a" value="9.32441829581362" constant="true"/>
      <parameter id="t_p" name="t_p" value="11.8261300927513" constant="true"/>
      <parameter id="w" name="w" value="23.5668731307489" constant="true"/>
      <parameter id="h" name="h" value="0.2" constant="true"/>
      <parameter id="T_E" name="T_E" value="12.8" constant="true"/>
      <parameter id="T_I" name="T_I" value="6.5" constant="true"/>
      <parameter id="T_D" name="T_D" value="16" constant="true"/>
      <parameter id="eta" name="eta" value="0.25" constant="true"/>
      <parameter id="p_R" name="p_R" value="0.3" constant="true"/>
      <parameter id="mu_R" name="mu_R" value="0.005" constant="true"/>
      <parameter id="u_C" name="u_C" value="0" constant="true"/>
      <parameter id="u_R" name="u_R" value="0" constant="true"/>
      <parameter id="u_I" name="u_I" value="0" constant="true"/>
      <parameter id="N" name="N" constant="false"/>
      <parameter id="omega" name="omega" constant="false"/>
      <parameter id="beta" name="beta" constant="false"/>
      <parameter id="lambda_R" name="lambda_R" constant="false"/>
      <parameter id="s" name="s" constant="false"/>
      <parameter id="lambda" name="lambda" constant="false"/>
    </listOfParameters>
    <listOfRules>
      <assignmentRule variable="N">
        <math xmlns="http://www.w3.org/1998/Math/MathML">
          <apply>
            <plus/>
            <ci> E </ci>
            <ci> I </ci>
            <ci> J </ci>
            <ci> R </ci>
            <ci> S </ci>
          </apply>
        </math>
      </assignmentRule>
      <assignmentRule variable="omega">
        <math xmlns="http://www.w3.org/1998/Math/MathML">
          <apply>
            <times/>
            <cn> 0.0054757015742642 </cn>
            <cn> 3.14159265358979 </cn>
          </apply>
        </math>
      </assignmentRule>
      <assignmentRule variable="beta">
        <math xmlns="http://www.w3.org/1998/Math/MathML">
          <apply>
            <times/>
            <ci> h </ci>
            <apply>
              <power/>
              <apply>
                <plus/>
                <ci> T_I </ci>
                <apply>
                  <times/>
                  <ci> eta </ci>
                  <apply>
                    <plus/>
                    <ci> T_D </ci>
                    <apply>
                      <times/>
                      <cn> -1 </cn>
                      <ci> T_I </ci>
                    </apply>
                  </apply>
                </apply>
              </apply>
              <cn> -1 </cn>
            </apply>
          </apply>
        </math>
      </assignmentRule>
      <assignmentRule variable="lambda_R">
        <math xmlns="http://www.w3.org/1998/Math/MathML">
          <apply>
            <times/>
            <ci> I_R </ci>
            <ci> mu_R </ci>
            <apply>
              <power/>
              <apply>
                <plus/>
                <cn> 1 </cn>
                <apply>
                  <times/>
                  <cn> -1 </cn>
                  <ci> p_R </ci>
                </apply>
              </apply>
              <cn> -1 </cn>
            </apply>
            <apply>
              <power/>
              <apply>
                <plus/>
                <ci> I_R </ci>
                <ci> S_R </ci>
              </apply>
              <cn> -1 </cn>
            </apply>
          </apply>
        </math>
      </assignmentRule>
      <assignmentRule variable="s">
        <math xmlns="http://www.w3.org/1998/Math/MathML">
          <apply>
            <plus/>
            <ci> b </ci>
            <apply>
              <times/>
              <ci> a </ci>
              <apply>
                <exp/>
                <apply>
                  <times/>
                  <apply>
                    <power/>
                    <ci> omega </ci>
                    <cn> -2 </cn>
                  </apply>
                  <apply>
                    <power/>
                    <ci> w </ci>
                    <cn> -2 </cn>
                  </apply>
                  <apply>
                    <plus/>
                    <cn> -1 </cn>
                    <apply>
                      <cos/>
                      <apply>
                        <times/>
                        <ci> omega </ci>
                        <apply>
                          <plus/>
                          <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                          <apply>
                            <times/>
                            <cn> -1 </cn>
                            <ci> t_p </ci>
                          </apply>
                        </apply>
                      </apply>
                    </apply>
                  </apply>
                </apply>
              </apply>
            </apply>
          </apply>
        </math>
      </assignmentRule>
      <assignmentRule variable="lambda">
        <math xmlns="http://www.w3.org/1998/Math/MathML">
          <apply>
            <times/>
            <apply>
              <power/>
              <ci> N </ci>
              <cn> -1 </cn>
            </apply>
            <apply>
              <plus/>
              <apply>
                <times/>
                <ci> beta </ci>
                <apply>
                  <plus/>
                  <ci> I </ci>
                  <apply>
                    <times/>
                    <ci> J </ci>
                    <ci> eta </ci>
                  </apply>
                </apply>
              </apply>
              <apply>
                <times/>
                <ci> I_R </ci>
                <ci> s </ci>
                <apply>
                  <power/>
                  <ci> p_R </ci>
                  <cn> -1 </cn>
                </apply>
                <apply>
                  <plus/>
                  <cn> 1 </cn>
                  <apply>
                    <times/>
                    <cn> -1 </cn>
                    <ci> u_C </ci>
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
        <listOfReactants>
          <speciesReference species="S" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="E" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <listOfModifiers>
          <modifierSpeciesReference species="I"/>
          <modifierSpeciesReference species="I_R"/>
          <modifierSpeciesReference species="J"/>
          <modifierSpeciesReference species="R"/>
        </listOfModifiers>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> S </ci>
              <ci> lambda </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="flow2" reversible="false">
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
              <apply>
                <power/>
                <ci> T_E </ci>
                <cn> -1 </cn>
              </apply>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="flow3" reversible="false">
        <listOfReactants>
          <speciesReference species="I" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="J" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> I </ci>
              <apply>
                <power/>
                <ci> T_I </ci>
                <cn> -1 </cn>
              </apply>
              <apply>
                <power/>
                <apply>
                  <plus/>
                  <cn> 1 </cn>
                  <apply>
                    <times/>
                    <cn> -1 </cn>
                    <ci> u_I </ci>
                  </apply>
                </apply>
                <cn> -1 </cn>
              </apply>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="flow4" reversible="false">
        <listOfReactants>
          <speciesReference species="J" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="R" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> J </ci>
              <apply>
                <power/>
                <apply>
                  <plus/>
                  <ci> T_D </ci>
                  <apply>
                    <times/>
                    <cn> -1 </cn>
                    <ci> T_I </ci>
                    <apply>
                      <plus/>
                      <cn> 1 </cn>
                      <apply>
                        <times/>
                        <cn> -1 </cn>
                        <ci> u_I </ci>
                      </apply>
                    </apply>
                  </apply>
                </apply>
                <cn> -1 </cn>
              </apply>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="flow5" reversible="false">
        <listOfProducts>
          <speciesReference species="S_R" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <ci> mu_R </ci>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="flow6" reversible="false">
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
      <reaction id="flow7" reversible="false">
        <listOfReactants>
          <speciesReference species="S_R" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> S_R </ci>
              <ci> mu_R </ci>
              <apply>
                <power/>
                <apply>
                  <plus/>
                  <cn> 1 </cn>
                  <apply>
                    <times/>
                    <cn> -1 </cn>
                    <ci> u_R </ci>
                  </apply>
                </apply>
                <cn> -1 </cn>
              </apply>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="flow8" reversible="false">
        <listOfReactants>
          <speciesReference species="I_R" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> I_R </ci>
              <ci> mu_R </ci>
              <apply>
                <power/>
                <apply>
                  <plus/>
                  <cn> 1 </cn>
                  <apply>
                    <times/>
                    <cn> -1 </cn>
                    <ci> u_R </ci>
                  </apply>
                </apply>
                <cn> -1 </cn>
              </apply>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
    </listOfReactions>
  </model>
</sbml>
