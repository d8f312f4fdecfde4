"""Timing, and how a figure is printed."""

import subprocess
import sys
import time


def best_seconds(*works, rounds=7):
    """Each work's shortest time, since other load only ever adds to it. They take turns."""
    times = [[] for _ in works]
    for _ in range(rounds):
        for own, work in zip(times, works, strict=True):
            start = time.perf_counter()
            work()
            own.append(time.perf_counter() - start)
    return [min(own) for own in times]


def peak_megabytes(program):
    """The peak resident memory of a fresh process, its JVM included. Linux only."""
    report = "\nprint(next(l.split()[1] for l in open('/proc/self/status') if 'VmHWM' in l))"
    output = subprocess.run(
        [sys.executable, "-c", program + report], check=True, capture_output=True, text=True
    )
    return int(output.stdout.split()[-1]) / 1024


def at_most(work, ours, baseline, bar):
    return _row(
        work, ours, baseline, ours / baseline, f"at most {bar} times", ours <= bar * baseline
    )


def faster(work, ours, baseline, bar):
    return _row(
        work, ours, baseline, baseline / ours, f"{bar} times as fast", baseline >= bar * ours
    )


def memory(work, megabytes, bar):
    verdict = "met" if megabytes < bar else "MISSED"
    return f"{work:<58}{megabytes:>7.0f} MB{'':>18}  under {bar} MB: {verdict}"


def _row(work, ours, baseline, ratio, bar, met):
    verdict = "met" if met else "MISSED"
    return f"{work:<58}{ours:>8.2f} s{baseline:>8.2f} s{ratio:>8.2f}  {bar}: {verdict}"


def beside(work, first, second, unit="s"):
    """A ratio that has no bar."""
    ours, theirs = (f"{each:.{2 * (unit == 's')}f} {unit}" for each in (first, second))
    return f"{work:<58}{ours:>10}{theirs:>10}{first / second:>8.2f}"
