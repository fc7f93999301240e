"""The problems that were released before they had ids. Never change this list, and add nothing to it.

Such a problem's dice go on using its old number, so that every seed keeps its numbers. And a notebook of
those releases recorded only the number, which this list turns into the id.
"""

_IN_ORDER = {
    "fisher_exact": "table_probability two_sided design meaning flaw disagreement mid_p conclusion audit "
    "real_p_value real_conclusion",
    "two_sample_z": "pooled_z margin_of_error tail_area design meaning flaw larger_study wilson newcombe "
    "sample_size score_test against_margin real_limit real_conclusion",
    "chi_square": "expected_count pearson tail_area design meaning flaw no_association "
    "standardised_residual cramers_v trend evidence_and_strength audit real_fit "
    "real_conclusion",
    "mcnemar": "statistic exact design meaning flaw same_margins mid_p margin_of_error agreement conclusion "
    "audit real_limit real_conclusion",
    "marginal_homogeneity": "shift one_category tail_area design meaning flaw merry_go_round bowker "
    "bonferroni weighted_kappa audit real_category real_conclusion",
    "odds_ratio": "estimate woolf design meaning flaw far_apart relative_risk mantel_haenszel matched audit "
    "collapsing same_risk_ratio real_limit real_ratios",
    "incomplete_pairs": "e_step m_step likelihood_ratio design meaning flaw outweighed mechanism "
    "profile_interval worst_case audit tipped real_e_step real_conclusion",
    "bivariate_binomial": "normalised statistic possible_tables design meaning flaw hidden_table largest_p "
    "conclusion audit real_bound real_conclusion",
    "logistic": "fitted_probability two_rows several_units drop_in_deviance two_questions known_test "
    "separated audit real_deviance real_conclusion",
    "review": "binary_response two_polls several_categories specific_question large_table small_table "
    "square_table difference_limit ratio_limit whole_effect reading_an_interval real_table "
    "real_analysis",
    "case_study": "subjects analysis estimate interval p_value conclusion paragraph",
}


def released_ids(topic: str) -> tuple[str, ...]:
    return tuple(_IN_ORDER.get(topic, "").split())


def released_number(topic: str, id: str) -> int | None:
    ids = released_ids(topic)
    return ids.index(id) + 1 if id in ids else None
