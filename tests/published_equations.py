"""Published models as their papers print them, each with its R0 derived on paper.

An entry is (equations, infected, R0, definitions, disease-free state). Parameters take any values.
"""

SEIR = "sigma/((sigma + mu)*(gamma + mu))"
MODELS = {
    "vaccination at birth and later, with a leaky vaccine": (
        "S = (1 - p)*L - beta*S*I/N - (mu + v)*S + w*V; V = p*L + v*S - (1 - e)*beta*V*I/N - (mu + w)*V;"
        "E = beta*(S + (1 - e)*V)*I/N - (sigma + mu)*E; I = sigma*E - (gamma + mu)*I; R = gamma*I - mu*R",
        "E I",
        f"beta*(1 - e*(p*mu + v)/(mu + v + w))*{SEIR}",
        {"N": "S + V + E + I + R"},
        {},
    ),
    "host and vector": (
        "S = L - a*b*S*Y/N - mu*S; I = a*b*S*Y/N - (gamma + mu)*I; R = gamma*I - mu*R;"
        "X = M - a*c*X*I/N - m*X; Z = a*c*X*I/N - (m + k)*Z; Y = k*Z - m*Y",
        "I Z Y",
        "sqrt(a^2*b*c*(M/m)/(L/mu)*k/((m + k)*m*(gamma + mu)))",
        {"N": "S + I + R"},
        {},
    ),
    "Ross and Macdonald": (
        "X = m*a*b*Y*(1 - X) - r*X; Y = a*c*X*(1 - Y) - mu*Y",
        "X Y",
        "sqrt(m*a^2*b*c/(r*mu))",
        {},
        {},
    ),
    "SIS in one equation": ("I = beta*I*(K - I) - gamma*I", "I", "beta*K/gamma", {}, {}),
    "cholera with two routes and bacteria that grow": (
        "S = mu*H - (a*B/(K + B) + beta*I)*S - mu*S; I = (a*B/(K + B) + beta*I)*S - (r + mu)*I;"
        "R = r*I - mu*R; B = e*I + g*B*(1 - B/C) - (g + d)*B*2",
        "I B",
        "H*(beta + a*e/(K*(g + 2*d)))/(r + mu)",
        {},
        {},
    ),
    "cholera with no equation for S": (
        "I = beta*(H - I - R)*B - r*I; R = r*I - w*R; B = e*I - d*B",
        "I B",
        "beta*H*e/(r*d)",
        {},
        {},
    ),
    "tuberculosis with fast and slow progression, reinfection and relapse": (
        "S = L - f*S - mu*S; E = (1 - p)*f*S - q*f*E - (k + mu)*E;"
        "I = p*f*S + q*f*E + k*E + w*T - (r + d + mu)*I; T = r*I - (w + mu)*T",
        "E I T",
        "beta*L/mu*(p + (1 - p)*k/(k + mu))/(r + d + mu - r*w/(w + mu))",
        {"f": "beta*I"},
        {},
    ),
    "Ebola with hospitals and funerals": (
        "S = -(bi*I + bh*H + bf*F)*S/N; E = (bi*I + bh*H + bf*F)*S/N - a*E;"
        "I = a*E - (gh*h + gi*(1 - h)*(1 - d) + gd*(1 - h)*d)*I; H = gh*h*I - (gdh*e + gih*(1 - e))*H;"
        "F = gd*(1 - h)*d*I + gdh*e*H - gf*F; R = gi*(1 - h)*(1 - d)*I + gih*(1 - e)*H + gf*F",
        "E I H F",
        "(bi + bh*gh*h/kh + bf*(gd*(1 - h)*d + gh*h*gdh*e/kh)/gf)/ki",
        {
            "N": "S + E + I + H + F + R",
            "ki": "gh*h + gi*(1 - h)*(1 - d) + gd*(1 - h)*d",
            "kh": "gdh*e + gih*(1 - e)",
        },
        {"S": 1},
    ),
    "two ages": (
        "S1 = L - b1*S1*(I1 + I2) - (a + mu)*S1; I1 = b1*S1*(I1 + I2) - (a + g + mu)*I1;"
        "S2 = a*S1 - b2*S2*(I1 + I2) - mu*S2; I2 = b2*S2*(I1 + I2) + a*I1 - (g + mu)*I2",
        "I1 I2",
        "L/(a + mu)*(b1 + b2*a/mu)/(g + mu)",
        {},
        {},
    ),
    "logistic births": (
        "S = (mu + r)*N*(1 - N/K) - beta*S*I - mu*S; I = beta*S*I - (gamma + mu)*I; R = gamma*I - mu*R",
        "I",
        "beta*K*r/(mu + r)/(gamma + mu)",
        {"N": "S + I + R"},
        {},
    ),
    "vertical transmission (Li, Smith and Wang 2001)": (
        "S = b - beta*I*S - p*b*E - q*b*I - b*S; E = beta*I*S + p*b*E + q*b*I - (k + b)*E;"
        "I = k*E - (gamma + b)*I; R = gamma*I - b*R",
        "E I",
        "(p*b + (beta + q*b)*k/(gamma + b))/(k + b)",
        {},
        {},
    ),
    "vertical transmission with balanced births": (
        "S = mu*(S + R) + (1 - p)*mu*I - beta*S*I - mu*S; I = beta*S*I + p*mu*I - (gamma + mu)*I;"
        "R = gamma*I - mu*R",
        "I",
        "(beta + p*mu)/(gamma + mu)",
        {},
        {"S": 1, "R": 0},
    ),
    "vertical transmission in SIS": (
        "S = b*N - p*b*I - beta*S*I/N + gamma*I - (mu + c*N)*S;I = beta*S*I/N + p*b*I - (gamma + mu + c*N)*I",
        "I",
        "(beta + p*b)/(gamma + mu + c)",
        {"N": "S + I"},
        {"S": 1},
    ),
    "vertical transmission with logistic births": (
        "S = (mu + r)*(1 - N/K)*(S + (1 - q)*I) - beta*S*I/N - mu*S;"
        "I = beta*S*I/N + q*(mu + r)*(1 - N/K)*I - (mu + d)*I",
        "I",
        "(beta + q*mu)/(mu + d)",
        {"N": "S + I"},
        {},
    ),
    "vertical transmission with deaths from crowding": (
        "S = (mu + r)*S - beta*S*I - (mu + r*N/K)*S; I = beta*S*I + q*(mu + r)*I - (mu + d + r*N/K)*I",
        "I",
        "(beta*K + q*(mu + r))/(mu + d + r)",
        {"N": "S + I"},
        {},
    ),
    "saturating incidence and treatment": (
        "S = L - beta*S*I/(1 + a*I) - mu*S; E = beta*S*I/(1 + a*I) - (sigma + mu)*E;"
        "I = sigma*E - (gamma + mu)*I - r*I/(1 + k*I); R = gamma*I + r*I/(1 + k*I) - mu*R",
        "E I",
        "beta*L/mu*sigma/((sigma + mu)*(gamma + mu + r))",
        {},
        {},
    ),
    "media coverage and scarce beds": (
        "S = L - (b1 + b2 - b2*I/(m + I))*S*I - mu*S;"
        "I = (b1 + b2 - b2*I/(m + I))*S*I - mu*I - (g0 + (g1 - g0)*b/(I + b))*I;"
        "R = (g0 + (g1 - g0)*b/(I + b))*I - mu*R",
        "I",
        "(b1 + b2)*L/mu/(mu + g1)",
        {},
        {},
    ),
    "asymptomatic cases and a count of the others": (
        "S = L - beta*S*(I + e*A) - mu*S; E = beta*S*(I + e*A) - k1*E; A = p*nu*E - k2*A;"
        "I = (1 - p)*nu*E - k2*I; R = g*(A + I) - mu*R; C = (1 - p)*nu*E",
        "E A I",
        "beta*L/mu*nu*(1 - p + e*p)/(k1*k2)",
        {"k1": "nu + mu", "k2": "g + mu"},
        {},
    ),
    "a virus within its host": (
        "T = L - d*T - k*T*V; I = k*T*V - delta*I; V = 100*n*delta*I - c*V - k*T*V",
        "I V",
        "100*n*k*L/d/(c + k*L/d)",
        {},
        {},
    ),
    "a chance of infection that saturates": (
        "S = L - (1 - exp(-beta*I))*S - mu*S; I = (1 - exp(-beta*I))*S - (gamma + mu)*I",
        "I",
        "beta*L/mu/(gamma + mu)",
        {},
        {},
    ),
}

# The four papers, with the definitions of their modules.
PAPERS = {
    "onuorah2016": "S1 = beta_H*theta*N_H + gamma*I1 - (c2*alpha1*(1 - epsilon*tau)*I2 + alpha3*R2)*S1/N_H"
    " - mu1*S1; I1 = lambda1*S1 - (mu1 + delta1 + gamma)*I1;"
    "S2 = beta_H*(1 - theta)*N_H + gamma*I2 - (lambda2 + mu1)*S2;"
    "I2 = lambda2*S2 - (mu1 + delta1 + gamma)*I2;"
    "R1 = beta_R*N_R - (sigma + mu2 + delta2)*R1; R2 = sigma*R1 - (mu2 + delta2)*R2",
    "nwasuka2019": "S_H = pi_H + omega*T_H - (lambda + mu_H)*S_H; E_H = lambda*S_H - (mu_H + alpha)*E_H;"
    "I_H = alpha*E_H - (mu_H + delta + phi)*I_H; J_H = phi*I_H - (mu_H + delta + tau)*J_H;"
    "T_H = tau*J_H - (mu_H + omega)*T_H; S_R = pi_R - beta1*S_R*I_R - mu_R*S_R;"
    "I_R = beta1*S_R*I_R - mu_R*I_R",
    "erinle2022": "S = pi + rho1*R - beta*S*I - mu*S; E = beta*S*I - theta1*E - mu*E;"
    "I = theta1*E + rho2*R - theta2*I - mu*I - delta*I; R = theta2*I - rho1*R - rho2*R - mu*R",
    "jenije2026": "S_W = Lambda_H + sigma*(1 - P)*S_A + alpha1*R_H - ((1 - n)*lambda_H + n*pi + mu_H)*S_W;"
    "S_A = n*pi*S_W + alpha2*R_H - (sigma + tau*lambda_H + mu_H)*S_A;"
    "E_H = (1 - n)*lambda_H*S_W + tau*lambda_H*S_A - (theta + mu_H)*E_H;"
    "I_H = theta*E_H - (k + mu_H + delta1)*I_H; J1 = q*k*I_H + gamma*J2 - (phi1 + r2 + mu_H + delta2)*J1;"
    "J2 = (1 - q)*k*I_H - (gamma + r3 + mu_H + delta3)*J2; I_S = phi1*J1 - (r1 + mu_H + delta4)*I_S;"
    "R_H = r1*I_S + r2*J1 + r3*J2 - (alpha1 + alpha2 + mu_H)*R_H;"
    "S_R = Lambda_R - (lambda_R + mu_R + epsilon)*S_R; I_R = lambda_R*S_R - (mu_R + epsilon)*I_R",
}
