name: 'SSoS model 2: brightness'
description: A unit's 5 ms are split into five slots, and it is lit in two of them.

extends: ../parts/ssos.yaml

firmware:
  parts:
    settings: |
      #define SLOTS 5
      #define FRAMES 1
      #define TICKS 31
      uint8_t brightness = 2;
    handler: |
      void onTick() {
        if (slot == 0) loadRows();
        enableUnit(slot < brightness);
        endTick();
      }

expect:
  verdict: holds
  fields:
    serial: { contains: 'column: |00--- 11--- 22--- 33---|00--- 11--- 2' }
