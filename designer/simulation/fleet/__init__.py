"""A discrete-event simulation of trucks that get in each other's way.

docs/reference/fleet.md has its rules.

`Legs` are the drives of some cycles. `Jobs` adds the `NarrowStretches` that each cycle holds, and
`Days` says which job arrives when. The `engine` runs them, a `Fleet` sums the runs up, and a
`Playback` gives each truck's timed path. `designer.work.fleet` makes all these from a design.
"""
