"""Practice: the learner drives a dual cycle, one straight run at a time."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from designer.drawing.shapes import Polygons, Shape, regular
from designer.model.geometry import Floats, Point, norm
from designer.patterns.aisles import AisleKind
from designer.plan.distances.between_spots import Distances
from designer.plan.network.graph import NO_AISLE, NetworkPoints
from designer.training.lesson_site import LessonSite
from designer.training.scene import SECONDS_FOR_BARS, Bar, Pane, Scene
from designer.training.wording import Wording
from designer.travel.drive import loaded_and_empty
from designer.travel.routes import Leg

ROUNDS = 5
_TASKS = ("to_put_away", "to_pick", "to_door")
_TOLERANCE = 1e-6
_MOST_RINGS = 5
_RING_SPACING = 44  # dots


@dataclass(frozen=True, eq=False)
class _Position:
    """Where the truck is, and how many of the three stops it has reached."""

    spot: NetworkPoints
    reached: int


def _junctions(site: LessonSite) -> NetworkPoints:
    """Where a driver has a choice: aisles that meet, corners, and this job's own door runs."""
    network = site.plan.network
    doors = NetworkPoints.joined(site.inbound, site.outbound)
    door_nodes = np.where(doors.offset > 0, network.second[doors.edge], network.first[doors.edge])
    useful = (network.kind != AisleKind.DOOR_RUN) | np.isin(network.first, door_nodes)
    # Each link counts as an aisle of its own.
    line = np.where(network.aisle == NO_AISLE, -1 - np.arange(len(useful)), network.aisle)
    nodes = np.concatenate([network.first, network.second])
    meetings = np.unique(np.stack([nodes, np.tile(line, 2)])[:, np.tile(useful, 2)], axis=1)
    return network.spots_at(np.flatnonzero(np.bincount(meetings[0]) > 1))


def _spaced(places: Floats, dot: float) -> Floats:
    """The first few places whose rings stand well apart. Any junction can still be clicked."""
    kept: list[Floats] = []
    while len(places) and len(kept) < _MOST_RINGS:
        kept.append(places[0])
        places = places[norm(places - places[0]) > _RING_SPACING * dot]
    return np.reshape(kept, (-1, 2))


class Round:
    def __init__(self, site: LessonSite, job: int) -> None:
        self._site = site
        self.goals = [site.put_aways[[job]], site.picks[[job]], site.outbound]
        self.shortest = site.dual_cycles([job])
        self.given_up = False
        self._positions = [_Position(site.inbound, 0)]
        self._junctions = NetworkPoints.joined(_junctions(site), site.inbound)

    @property
    def reached(self) -> int:
        return self._positions[-1].reached

    @property
    def is_over(self) -> bool:
        return self.given_up or self.reached == len(self.goals)

    @property
    def legs(self) -> list[Leg]:
        steps = pairwise(self._positions)
        return [leg for a, b in steps for leg in self._site.legs([a.spot, b.spot], a.reached != 1)]

    @property
    def extra(self) -> float:
        return max(sum(loaded_and_empty(self.legs)) - sum(loaded_and_empty(self.shortest)), 0)

    @property
    def is_right(self) -> bool:
        return not self.given_up and self.extra < 1000 * _TOLERANCE

    @property
    def score(self) -> float:
        """From 0 to 1: the shortest route over the one driven."""
        shortest = sum(loaded_and_empty(self.shortest))
        return 0.0 if self.given_up else shortest / (shortest + self.extra)

    def choices(self) -> NetworkPoints:
        """Where the truck can go in one straight run: to junctions, and perhaps its next stop."""
        network = self._site.plan.network
        here = self._positions[-1].spot
        spots = NetworkPoints.joined(self.goals[self.reached], self._junctions)
        # The way in and out of a drive-in lane goes with the run along its aisle.
        along_aisles = norm(network.feet(spots) - network.feet(here))
        straight = along_aisles + np.abs(spots.aside) + np.abs(here.aside)
        driven = Distances(network).matrix(here, spots)[0]
        return spots[(driven < straight + _TOLERANCE) & (straight > _TOLERANCE)]

    def offered(self) -> Floats:
        """The places of the choices: first one on the shortest way, and then the most tempting."""
        network, goal = self._site.plan.network, self.goals[self.reached]
        choices = self.choices()
        places = network.points(choices)
        distances = Distances(network)
        left = distances.matrix(choices, goal)[:, 0]
        whole = distances.matrix(self._positions[-1].spot, choices)[0] + left
        best = np.lexsort((left, whole.round(6)))[:1]
        tempting = np.argsort(norm(places - self._site.place(goal)), kind="stable")
        to_doors = norm(places[tempting, None] - self._site.plan.door_places)
        return places[np.append(best, tempting[to_doors.min(axis=1) > _TOLERANCE])]

    def drive_towards(self, place: Point) -> None:
        """Drives to the choice nearest a click. Of several close together, it takes the best."""
        plan = self._site.plan
        choices = self.choices()
        gaps = np.hypot(*(plan.network.points(choices) - place).T)
        choices = choices[gaps <= gaps.min() + plan.aisles.width.min() / 3]
        here = self._site.place(self._positions[-1].spot)
        there = np.hypot(*(plan.network.points(choices) - here).T)
        left = Distances(plan.network).matrix(choices, self.goals[self.reached])[:, 0]
        self._drive_to(choices[[int(np.lexsort((left, (there + left).round(6)))[0])]])

    def steer(self, way: Point) -> None:
        """Drives to the next junction or stop in the direction that best matches `way`."""
        choices = self.choices()
        steps = self._site.plan.network.points(choices) - self._site.place(self._positions[-1].spot)
        lengths = np.hypot(*steps.T)
        agreement = (steps @ np.array(way) / lengths / np.hypot(*way)).round(6)
        if agreement.max() > 0.1:
            self._drive_to(choices[[int(np.lexsort((lengths, -agreement))[0])]])

    def undo(self) -> None:
        del self._positions[max(len(self._positions) - 1, 1) :]

    def _drive_to(self, target: NetworkPoints) -> None:
        here = self._positions[-1].spot
        goal = self.goals[self.reached]
        (to_goal, to_target), (_, goal_to_target) = Distances(self._site.plan.network).matrix(
            NetworkPoints.joined(here, goal), NetworkPoints.joined(goal, target)
        )
        detour = to_goal + goal_to_target - to_target
        passes_goal = bool(detour < 2 * abs(goal.aside[0]) + _TOLERANCE)
        self._positions.append(
            _Position(goal if passes_goal else target, self.reached + passes_goal)
        )


class Practice:
    def __init__(self, site: LessonSite, say: Wording, seed: int) -> None:
        self._site, self._say = site, say
        clear = np.argsort(-site.clarity)[: len(site.clarity) // 5]
        random = np.random.default_rng(seed)
        real = random.permutation(site.busiest_jobs[: 2 * ROUNDS]).astype(int).tolist()
        self._jobs = [*real, *random.choice(clear, ROUNDS, replace=False).tolist()][:ROUNDS]
        self.rounds = [Round(site, self._jobs[0])]
        self.is_scored = False

    @property
    def driving(self) -> Round | None:
        return None if self.rounds[-1].is_over else self.rounds[-1]

    @property
    def score(self) -> int:
        """Out of 100, which is reached only if every route driven was the shortest."""
        perfect = all(each.is_right for each in self.rounds)
        return min(round(100 * sum(each.score for each in self.rounds) / ROUNDS), 99 + perfect)

    def advance(self) -> None:
        """Shows the answer to a job not yet driven, or else moves on."""
        if self.driving:
            self.driving.given_up = True
        elif len(self.rounds) < ROUNDS:
            self.rounds.append(Round(self._site, self._jobs[len(self.rounds)]))
        else:
            self.is_scored = True

    def scene(self) -> Scene:
        site, say, current = self._site, self._say, self.rounds[-1]
        units = site.layout.units
        if self.is_scored:
            return self._score_scene()
        stops = [(str(n), site.place(goal)) for n, goal in enumerate(current.goals, 1)]
        if not current.is_over:
            places = current.offered()
            start = site.place(site.inbound)

            def rings(dot: float) -> list[Shape]:
                return [Polygons(regular(_spaced(places, dot), 8 * dot), "paper", "accent", 2.5)]

            waiting = [Leg("", np.array([start - [0, 1e-4], start]), loaded=True)]
            task = _TASKS[current.reached]
            aisle = "" if task == "to_door" else site.aisle_name(current.goals[current.reached])
            heading = say(f"practice.{task}", round=len(self.rounds), rounds=ROUNDS, aisle=aisle)
            shown = stops if task == "to_door" else stops[:2]
            pane = Pane(site.plan, current.legs or waiting, stops=shown, marks=rings, metered=False)
            return Scene(heading, say("practice.how"), units, [pane], seconds=0)
        outcome = "skipped" if current.given_up else "right" if current.is_right else "wrong"
        values = {"length": site.text(sum(loaded_and_empty(current.shortest)))}
        trips_per_move = site.work.trips_per_move if site.work.is_sampled else 0.5
        values |= {"extra": site.text(current.extra), **site.yearly(current.extra * trips_per_move)}
        panes = []
        if not current.given_up:
            panes.append(Pane(site.plan, current.legs, say("practice.yours"), stops[:2]))
        panes.append(Pane(site.plan, current.shortest, say("practice.shortest"), stops[:2]))
        heading, text = (
            say(f"practice.{outcome}.{part}", **values) for part in ("heading", "text")
        )
        return Scene(heading, text, units, panes, seconds=3)

    def _score_scene(self) -> Scene:
        say = self._say
        driven = [each for each in self.rounds if not each.given_up]
        yours = loaded_and_empty([leg for each in driven for leg in each.legs])
        shortest = loaded_and_empty([leg for each in driven for leg in each.shortest])
        bars = [Bar(say("practice.yours"), *yours), Bar(say("practice.shortest"), *shortest)]
        bars = bars if driven else []
        right = sum(each.is_right for each in self.rounds)
        text = say("practice.score.text", right=right, rounds=ROUNDS)
        if len(driven) < ROUNDS:
            text += " " + say("practice.score.skipped", skipped=ROUNDS - len(driven))
        heading = say("practice.score.heading", score=self.score)
        return Scene(heading, text, self._site.layout.units, bars=bars, seconds=SECONDS_FOR_BARS)
