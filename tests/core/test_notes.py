import threading

import pytest

import climfish
from climfish.core.notes import collect_notes, warn


def test_a_note_points_to_the_users_own_line():
    with pytest.warns(climfish.ClimfishWarning, match="upper limit") as given:
        climfish.run_leslie(climfish.seasons.idealised_water(25, 60, 1), "charr")
    assert given[0].filename == __file__


def test_collected_notes_come_once_and_stay_with_their_thread():
    def elsewhere():
        with collect_notes() as own:
            warn("there")
        found.extend(own)

    found = []
    with collect_notes() as notes:
        warn("here")
        thread = threading.Thread(target=elsewhere)
        thread.start()
        thread.join()
        warn("here")
    assert (notes, found) == (["here"], ["there"])
