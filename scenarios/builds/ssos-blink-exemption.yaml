name: 'SSoS model 4: blink exemption'
description: Units 0 and 2 stay lit while the others blink.

extends: ../parts/ssos.yaml

firmware:
  parts:
    settings: |
      #define SLOTS 5
      #define FRAMES 5
      #define TICKS 105
      uint8_t brightness = 4, framesOn = 3, noBlink = 0b0101;
    handler: |
      void onTick() {
        bool lit = slot < brightness && (frame < framesOn || (noBlink >> unit & 1));
        if (lit && slot == 0) loadRows();
        enableUnit(lit);
        endTick();
      }

expect:
  verdict: holds
  fields:
    serial: { contains: '|0000- ----- 2222- -----|0000- ----- 2222- -----][0000-' }
