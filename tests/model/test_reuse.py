import threading

import numpy as np

from designer.model.reuse import reused


def counting():
    calls = []
    return calls, reused(lambda *arguments, **named: calls.append(1) or len(calls))


def test_equal_arguments_get_the_last_result_again():
    _, work = counting()
    assert [work(np.arange(6.0), (2, 3), scale=7) for _ in range(3)] == [1, 1, 1]


def test_any_difference_works_it_out_afresh():
    _, work = counting()
    numbers = np.zeros(6)
    results = [work(numbers), work(numbers.reshape(2, 3)), work(numbers.astype(int).reshape(2, 3))]
    results += [work(numbers, scale=7), work(numbers, size=7), work(numbers, size=8)]
    numbers[4] = 0.3
    assert [*results, work(numbers, size=8)] == [1, 2, 3, 4, 5, 6, 7]


def test_another_thread_leaves_the_result_alone():
    calls, work = counting()
    first = work("drag")
    search = threading.Thread(target=work, args=["search"])
    search.start()
    search.join()
    assert (work("drag"), len(calls)) == (first, 2)
