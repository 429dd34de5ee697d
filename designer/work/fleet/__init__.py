"""A design's work, given to a simulated fleet.

    model = FleetModel.of(measure(layout))      # model.py: the jobs, and the days they arrive on
    study = study_fleet(model)                  # study.py: the fleet for the peak, and other sizes
    playback = model.playback(study.peak)       # simulation/fleet/playback.py: each truck's path
    saving_with_fleet(before, after)            # waiting.py: what is left of a saving

A fleet's size is a tuple, with the trucks of each of the model's `kinds`: `(7,)` for one kind.
"""
