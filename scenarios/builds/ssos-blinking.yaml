name: 'SSoS model 3: blinking'
description: The units are lit in three frames out of five, at the lowest brightness.

extends: ../parts/ssos.yaml

firmware:
  parts:
    settings: |
      #define SLOTS 5
      #define FRAMES 5
      #define TICKS 105
      uint8_t brightness = 1, framesOn = 3;
    handler: |
      void onTick() {
        bool lit = slot < brightness && frame < framesOn;
        if (lit && slot == 0) loadRows();
        enableUnit(lit);
        endTick();
      }

expect:
  verdict: holds
  fields:
    serial: { contains: '|0---- 1---- 2---- 3----|----- ----- ----- -----|----- ----- ----- -----][0----' }
