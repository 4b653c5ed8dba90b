"""From a molecule's text to a Structure: in compiled code for common input, else by RDKit."""
