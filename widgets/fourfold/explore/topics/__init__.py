"""Each lesson's main explorer. They lie here because `explore.mcnemar` and the like are functions."""
