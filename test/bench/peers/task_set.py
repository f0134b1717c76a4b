"""A fixed-priority task set in SimPy. Arguments: the duration, then each task's period and work, in µs."""
import json
import sys
import time

import simpy


def run_task(env, cpu, priority, period, work, result):
    release = 0
    while True:
        if release > env.now:
            yield env.timeout(release - env.now)
        left = work
        while left > 0:
            with cpu.request(priority=priority) as request:
                started = None
                try:
                    yield request
                    started = env.now
                    yield env.timeout(left)
                    left = 0
                except simpy.Interrupt:
                    if started is not None:
                        left -= env.now - started
        result["completed"] += 1
        result["totalUs"] += env.now - release
        result["maxUs"] = max(result["maxUs"], env.now - release)
        release += period


def main():
    duration, *figures = map(int, sys.argv[1:])
    env = simpy.Environment()
    cpu = simpy.PreemptiveResource(env, capacity=1)
    results = []
    for priority, (period, work) in enumerate(zip(figures[::2], figures[1::2])):
        results.append({"completed": 0, "totalUs": 0, "maxUs": 0})
        env.process(run_task(env, cpu, priority, period, work, results[-1]))
    start = time.perf_counter()
    env.run(until=duration)
    print(json.dumps({"seconds": time.perf_counter() - start, "tasks": results}))


main()
