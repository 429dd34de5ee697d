"""Widgets take turns during a fast drag."""

from designer.gui.document.pacing import CHECKS_TURN, PLOT_TURN, RESULTS_TURN, Pacer, Turn
from tests.gui.user import ALT, LEFT


def noting_moves(user, turn, moves):
    measurer = user.document.measurer
    return Pacer(user.window, user.document, lambda: moves.append(measurer.moves), turn)


def begin_a_fast_drag(user):
    user.document.measurer._rest.setInterval(3_600_000)  # However slow the machine is.
    user.hold((31, 29.5), (31, 25))
    user.glide((31, 24), ALT, LEFT)
    assert user.document.is_hurried


def test_each_frame_refreshes_one_of_the_results_the_plot_and_the_checks(user):
    document, refreshed_in = user.document, []
    for turn in (RESULTS_TURN, PLOT_TURN, CHECKS_TURN):
        document.measured.connect(noting_moves(user, turn, refreshed_in).ask)
    begin_a_fast_drag(user)
    refreshed_in.clear()
    first = document.measurer.moves + 1
    for y in range(23, 15, -1):
        user.glide((31, y), ALT, LEFT)
    assert refreshed_in == list(range(first, first + 8))
    user.release((31, 16))


def test_figures_that_come_between_moves_are_shown_in_the_next_turn(user):
    document, refreshed_in = user.document, []
    begin_a_fast_drag(user)
    now = document.measurer.moves
    noting_moves(user, Turn(4, now + 3), refreshed_in).ask()
    for y in range(23, 15, -1):
        user.glide((31, y), ALT, LEFT)
    assert refreshed_in == [now + 3]
    user.release((31, 16))
