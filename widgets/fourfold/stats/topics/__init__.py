"""A folder for each topic. They lie here because `stats.mcnemar` and the like are functions."""
