// A fixed-priority task set in SystemC, with method processes, which are its fastest kind.
// Arguments: the duration, then each task's period and work, in µs.
#include <chrono>
#include <cstdio>
#include <cstdlib>
#include <memory>
#include <systemc>
#include <vector>

using namespace sc_core;

static long long nowUs() { return sc_time_stamp().value(); }

struct Task : sc_module {
  SC_HAS_PROCESS(Task);
  long long periodUs, workUs, leftUs = 0, released = 0, completed = 0, totalUs = 0, maxUs = 0;
  sc_event& wake;

  Task(sc_module_name, long long period, long long work, sc_event& cpu) : periodUs(period), workUs(work), leftUs(work), wake(cpu) {
    SC_METHOD(release);
  }

  void release() {
    released++;
    wake.notify();
    next_trigger(sc_time::from_value(periodUs));
  }
};

struct Cpu : sc_module {
  SC_HAS_PROCESS(Cpu);
  std::vector<std::unique_ptr<Task>> tasks;
  sc_event wake;
  Task* running = nullptr;
  long long sinceUs = 0;

  explicit Cpu(sc_module_name) {
    SC_METHOD(dispatch);
    sensitive << wake;
  }

  void dispatch() {
    if (running && (running->leftUs -= nowUs() - sinceUs) == 0) {
      long long responseUs = nowUs() - running->completed++ * running->periodUs;
      running->totalUs += responseUs;
      running->maxUs = std::max(running->maxUs, responseUs);
      running->leftUs = running->workUs;
    }
    sinceUs = nowUs();
    running = nullptr;
    for (auto& task : tasks) {
      if (task->released == task->completed) continue;
      running = task.get();
      wake.notify(sc_time::from_value(running->leftUs));
      return;
    }
  }
};

int sc_main(int argc, char** argv) {
  sc_set_time_resolution(1, SC_US);
  Cpu cpu("cpu");
  for (int i = 2; i + 1 < argc; i += 2) {
    cpu.tasks.push_back(std::make_unique<Task>(sc_gen_unique_name("task"), atoll(argv[i]), atoll(argv[i + 1]), cpu.wake));
  }
  auto start = std::chrono::steady_clock::now();
  sc_start(sc_time::from_value(atoll(argv[1])));
  std::chrono::duration<double> taken = std::chrono::steady_clock::now() - start;
  printf("{\"seconds\": %f, \"tasks\": [", taken.count());
  for (auto& task : cpu.tasks) {
    printf("%s{\"completed\": %lld, \"totalUs\": %lld, \"maxUs\": %lld}", task == cpu.tasks[0] ? "" : ", ", task->completed, task->totalUs, task->maxUs);
  }
  printf("]}\n");
  return 0;
}
