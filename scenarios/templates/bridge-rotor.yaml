name: The rotor that the bridge drives
description: A model of the rotor firmware that ships with Spintwin, for "bridge mirror --scenario".

extends: ../../hw-bridge/firmware/twin.yaml

expect:
  verdict: holds
