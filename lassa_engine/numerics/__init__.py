"""The numerical and symbolic care behind the analysis in lassa_core."""
