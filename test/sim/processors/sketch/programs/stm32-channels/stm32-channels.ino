HardwareTimer columns(TIM3), *turns;
uint32_t channel;

void onMatch() {}

void onUpdate() {
  static int count;
  if (++count == 2) columns.setOverflow(2000);
  if (count == 7) columns.pause();
}

void onCapture() {
  static uint16_t last;
  uint16_t count = turns->getCaptureCompare(channel);
  Serial.println(uint16_t(count - last));
  last = count;
}

void setup() {
  Serial.begin(115200);
  columns.setPrescaleFactor(72);
  columns.setOverflow(1000);
  columns.setCaptureCompare(1, 250, MICROSEC_COMPARE_FORMAT);
  columns.attachInterrupt(onUpdate);
  columns.attachInterrupt(1, onMatch);
  columns.resume();

  turns = new HardwareTimer((TIM_TypeDef *)pinmap_peripheral(PA1, PinMap_PWM));
  channel = STM_PIN_CHANNEL(pinmap_function(PA1, PinMap_PWM));
  turns->setMode(channel, TIMER_INPUT_CAPTURE_FALLING, PA1);
  turns->setPrescaleFactor(72);
  turns->attachInterrupt(channel, onCapture);
  turns->resume();
  delay(15);
}

void loop() {
  noInterrupts();
  delayMicroseconds(700);
  interrupts();
}
