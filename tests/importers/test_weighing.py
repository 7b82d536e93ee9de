from stormdesk.importers.weighing import best_columns


def test_a_field_with_a_second_choice_as_good_leaves_its_first_to_one_with_none():
    scores = {("id", "A"): 90, ("id", "B"): 85, ("nature", "A"): 88}
    assert best_columns(scores, {}) == {"id": "B", "nature": "A"}


def test_a_sure_column_is_not_given_up_for_two_poor_guesses():
    scores = {("id", "A"): 95, ("id", "B"): 55, ("nature", "A"): 60}
    assert best_columns(scores, {}) == {"id": "A"}


def test_what_a_person_chose_stands_and_a_score_of_nothing_rules_a_column_out():
    scores = {("id", "A"): 95, ("nature", "B"): 95, ("address", "C"): 0}
    assert best_columns(scores, {"nature": "A"}) == {"nature": "A"}
