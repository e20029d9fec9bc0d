<?xml version="1.0" encoding="UTF-8"?>
<sbml xmlns="http://www.sbml.org/sbml/level3/version2/core" level="3" version="2">
  <model id="model" name="Seasonal spillover (ours)" substanceUnits="item" timeUnits="time_unit" extentUnits="item">
    <annotation>
      <lassa:model xmlns:lassa="urn:lassa-core:model">{&quot;name&quot;: &quot;Seasonal spillover (ours)&quot;, &quot;time_unit&quot;: &quot;day&quot;, &quot;infected&quot;: [&quot;E&quot;, &quot;I&quot;, &quot;J&quot;, &quot;I_R&quot;], &quot;flows&quot;: [{&quot;from&quot;: &quot;S&quot;, &quot;to&quot;: &quot;E&quot;, &quot;rate&quot;: &quot;lambda*S&quot;, &quot;infection&quot;: true}, {&quot;from&quot;: &quot;E&quot;, &quot;to&quot;: &quot;I&quot;, &quot;rate&quot;: &quot;E/T_E&quot;}, {&quot;from&quot;: &quot;I&quot;, &quot;to&quot;: &quot;J&quot;, &quot;rate&quot;: &quot;I/((1 - u_I)*T_I)&quot;}, {&quot;from&quot;: &quot;J&quot;, &quot;to&quot;: &quot;R&quot;, &quot;rate&quot;: &quot;J/(T_D - (1 - u_I)*T_I)&quot;}, {&quot;to&quot;: &quot;S_R&quot;, &quot;rate&quot;: &quot;mu_R&quot;}, {&quot;from&quot;: &quot;S_R&quot;, &quot;to&quot;: &quot;I_R&quot;, &quot;rate&quot;: &quot;lambda_R*S_R&quot;, &quot;infection&quot;: true}, {&quot;from&quot;: &quot;S_R&quot;, &quot;rate&quot;: &quot;mu_R/(1 - u_R)*S_R&quot;}, {&quot;from&quot;: &quot;I_R&quot;, &quot;rate&quot;: &quot;mu_R/(1 - u_R)*I_R&quot;}], &quot;states&quot;: {&quot;S&quot;: {&quot;value&quot;: 200000000.0, &quot;description&quot;: &quot;Susceptible&quot;, &quot;unit&quot;: &quot;people&quot;, &quot;source&quot;: &quot;About Nigeria&apos;s population; too many to deplete&quot;, &quot;provenance&quot;: &quot;assumed&quot;}, &quot;E&quot;: {&quot;value&quot;: 0.0, &quot;description&quot;: &quot;Exposed&quot;, &quot;unit&quot;: &quot;people&quot;, &quot;source&quot;: &quot;Fills during a run-in&quot;, &quot;provenance&quot;: &quot;assumed&quot;}, &quot;I&quot;: {&quot;value&quot;: 0.0, &quot;description&quot;: &quot;Ill&quot;, &quot;unit&quot;: &quot;people&quot;, &quot;source&quot;: &quot;Fills during a run-in&quot;, &quot;provenance&quot;: &quot;assumed&quot;}, &quot;J&quot;: {&quot;value&quot;: 0.0, &quot;description&quot;: &quot;Isolated&quot;, &quot;unit&quot;: &quot;people&quot;, &quot;source&quot;: &quot;Fills during a run-in&quot;, &quot;provenance&quot;: &quot;assumed&quot;}, &quot;R&quot;: {&quot;value&quot;: 0.0, &quot;description&quot;: &quot;Recovered or dead&quot;, &quot;unit&quot;: &quot;people&quot;, &quot;source&quot;: &quot;Fills during a run-in&quot;, &quot;provenance&quot;: &quot;assumed&quot;}, &quot;S_R&quot;: {&quot;value&quot;: 0.7, &quot;description&quot;: &quot;Susceptible rodents&quot;, &quot;unit&quot;: &quot;share of the usual number&quot;, &quot;source&quot;: &quot;1 - p_R&quot;, &quot;provenance&quot;: &quot;assumed&quot;}, &quot;I_R&quot;: {&quot;value&quot;: 0.3, &quot;description&quot;: &quot;Infected rodents&quot;, &quot;unit&quot;: &quot;share of the usual number&quot;, &quot;source&quot;: &quot;p_R&quot;, &quot;provenance&quot;: &quot;assumed&quot;}}, &quot;parameters&quot;: {&quot;b&quot;: {&quot;value&quot;: 0.7789877226870874, &quot;description&quot;: &quot;Spillover all year round&quot;, &quot;unit&quot;: &quot;people per day&quot;, &quot;source&quot;: &quot;Case counts of the weeks from 2019-12-30 to 2025-11-10&quot;, &quot;provenance&quot;: &quot;fitted&quot;}, &quot;a&quot;: {&quot;value&quot;: 9.324418255129338, &quot;description&quot;: &quot;Extra spillover at the height of the pulse&quot;, &quot;unit&quot;: &quot;people per day&quot;, &quot;source&quot;: &quot;Case counts of the weeks from 2019-12-30 to 2025-11-10&quot;, &quot;provenance&quot;: &quot;fitted&quot;}, &quot;t_p&quot;: {&quot;value&quot;: 11.82613015085488, &quot;range&quot;: [-365.25, 730.5], &quot;description&quot;: &quot;Height of the pulse&quot;, &quot;unit&quot;: &quot;days after 1 January&quot;, &quot;source&quot;: &quot;Case counts of the weeks from 2019-12-30 to 2025-11-10&quot;, &quot;provenance&quot;: &quot;fitted&quot;}, &quot;w&quot;: {&quot;value&quot;: 23.566873171547858, &quot;range&quot;: [10.0, 90.0], &quot;description&quot;: &quot;Width of the pulse (standard deviation)&quot;, &quot;unit&quot;: &quot;days&quot;, &quot;source&quot;: &quot;Case counts of the weeks from 2019-12-30 to 2025-11-10&quot;, &quot;provenance&quot;: &quot;fitted&quot;}, &quot;h&quot;: {&quot;value&quot;: 0.2, &quot;range&quot;: [0.0, 0.6], &quot;description&quot;: &quot;Share of cases infected by people&quot;, &quot;unit&quot;: &quot;fraction&quot;, &quot;source&quot;: &quot;Lo Iacono et al. 2015, as listed by Doohan et al. 2024; the range is ours&quot;}, &quot;T_E&quot;: {&quot;value&quot;: 12.8, &quot;range&quot;: [7.0, 17.0], &quot;description&quot;: &quot;Incubation&quot;, &quot;unit&quot;: &quot;days&quot;, &quot;source&quot;: &quot;Akhmetzhanov et al. 2019, as listed by Doohan et al. 2024; the range is ours&quot;}, &quot;T_I&quot;: {&quot;value&quot;: 6.5, &quot;range&quot;: [4.0, 10.0], &quot;description&quot;: &quot;Onset to admission&quot;, &quot;unit&quot;: &quot;days&quot;, &quot;source&quot;: &quot;Asogun et al. 2012, as listed by Doohan et al. 2024; the range is ours&quot;}, &quot;T_D&quot;: {&quot;value&quot;: 16.0, &quot;range&quot;: [14.0, 18.0], &quot;description&quot;: &quot;Onset to discharge&quot;, &quot;unit&quot;: &quot;days&quot;, &quot;source&quot;: &quot;Asogun et al. 2012, as listed by Doohan et al. 2024; the range is ours&quot;}, &quot;eta&quot;: {&quot;value&quot;: 0.25, &quot;range&quot;: [0.0, 0.5], &quot;description&quot;: &quot;Relative infectiousness in isolation&quot;, &quot;unit&quot;: &quot;fraction&quot;, &quot;source&quot;: &quot;Isolation leaks&quot;, &quot;provenance&quot;: &quot;assumed&quot;}, &quot;p_R&quot;: {&quot;value&quot;: 0.3, &quot;range&quot;: [0.1, 0.5], &quot;description&quot;: &quot;Share of rodents infected&quot;, &quot;unit&quot;: &quot;fraction&quot;, &quot;source&quot;: &quot;An endemic reservoir&quot;, &quot;provenance&quot;: &quot;assumed&quot;}, &quot;mu_R&quot;: {&quot;value&quot;: 0.005, &quot;range&quot;: [0.0027397260273972603, 0.008333333333333333], &quot;description&quot;: &quot;Rodent death rate&quot;, &quot;unit&quot;: &quot;per day&quot;, &quot;source&quot;: &quot;A life of some months&quot;, &quot;provenance&quot;: &quot;assumed&quot;}, &quot;u_C&quot;: {&quot;value&quot;: 0.0, &quot;description&quot;: &quot;Cut in contact with rodents&quot;, &quot;unit&quot;: &quot;fraction&quot;, &quot;source&quot;: &quot;No control until one is compared&quot;, &quot;provenance&quot;: &quot;assumed&quot;}, &quot;u_R&quot;: {&quot;value&quot;: 0.0, &quot;description&quot;: &quot;Cut in the life span, and so the number, of rodents&quot;, &quot;unit&quot;: &quot;fraction&quot;, &quot;source&quot;: &quot;No control until one is compared&quot;, &quot;provenance&quot;: &quot;assumed&quot;}, &quot;u_I&quot;: {&quot;value&quot;: 0.0, &quot;description&quot;: &quot;Cut in the time from onset to isolation&quot;, &quot;unit&quot;: &quot;fraction&quot;, &quot;source&quot;: &quot;No control until one is compared&quot;, &quot;provenance&quot;: &quot;assumed&quot;}}, &quot;definitions&quot;: {&quot;N&quot;: &quot;S + E + I + J + R&quot;, &quot;omega&quot;: &quot;2*pi/(1461/4)&quot;, &quot;s&quot;: &quot;b + a*exp((cos(omega*(t - t_p)) - 1)/(omega*w)^2)&quot;, &quot;beta&quot;: &quot;h/(T_I + eta*(T_D - T_I))&quot;, &quot;lambda&quot;: &quot;((1 - u_C)*s*I_R/p_R + beta*(I + eta*J))/N&quot;, &quot;lambda_R&quot;: &quot;mu_R/(1 - p_R)*I_R/(S_R + I_R)&quot;}, &quot;period&quot;: 365.25, &quot;layout&quot;: {&quot;S&quot;: [0.0, 0.0], &quot;E&quot;: [1.0, 0.0], &quot;I&quot;: [2.0, 0.0], &quot;J&quot;: [3.0, 0.0], &quot;R&quot;: [4.0, 0.0], &quot;S_R&quot;: [1.5, 1.1], &quot;I_R&quot;: [0.5, 1.1]}}</lassa:model>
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
      <species id="S" name="S" compartment="population" initialAmount="200000000" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="E" name="E" compartment="population" initialAmount="0" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="I" name="I" compartment="population" initialAmount="0" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="J" name="J" compartment="population" initialAmount="0" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="R" name="R" compartment="population" initialAmount="0" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="S_R" name="S_R" compartment="population" initialAmount="0.7" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="I_R" name="I_R" compartment="population" initialAmount="0.3" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
    </listOfSpecies>
    <listOfParameters>
      <parameter id="b" name="b" value="0.778987722687087" constant="true"/>
      <parameter id="a" name="a" value="9.32441825512934" constant="true"/>
      <parameter id="t_p" name="t_p" value="11.8261301508549" constant="true"/>
      <parameter id="w" name="w" value="23.5668731715479" constant="true"/>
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
