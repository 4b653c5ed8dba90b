"""graphindex beside its peers, as ratios from one run. ``scripts/bench`` runs this."""
