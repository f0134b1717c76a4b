name: 'SSoS model 1: basic'
description: Each 5 ms tick lights the next of four 7-segment units.

extends: ../parts/ssos.yaml

timers:
  tickTimer: { period: 5 ms }

firmware:
  parts:
    settings: |
      #define SLOTS 1
      #define FRAMES 1
      #define TICKS 15
    handler: |
      void onTick() {
        loadRows();
        enableUnit(true);
        endTick();
      }

expect:
  verdict: holds
  fields:
    serial: { contains: 'column: |0123|0123|0123|012' }
