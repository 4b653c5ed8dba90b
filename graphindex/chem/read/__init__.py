"""From a molecule's text to a Structure: in compiled code where that is sure, else by RDKit."""
