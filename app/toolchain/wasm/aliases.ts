import type { Family } from '../../../sim/parts/chips-32.js';

const RTOS_PARTS =
  'FreeRTOS task queue semphr timers event_groups message_buffer stream_buffer portmacro projdefs FreeRTOSConfig';

const named = (prefix: string, names: string): string[] =>
  names.split(' ').map((name) => `${prefix}${name}.h`);

/** Headers that one of ours stands for. Those of registers are here so that a register is refused where it is used. */
export const ALIASES: Readonly<Record<Family | 'all', Readonly<Record<string, readonly string[]>>>> = {
  all: {
    'Arduino.h': named(
      '',
      'WProgram WCharacter WMath Printable SoftwareSerial wiring_private api/String stdlib_noniso itoa avr/dtostrf avr/interrupt avr/io',
    ),
    'pgmspace.h': ['avr/pgmspace.h', 'api/deprecated-avr-comp/avr/pgmspace.h'],
    'FreeRTOS.h': [...named('', RTOS_PARTS), ...named('', 'STM32FreeRTOS FreeRTOS_SAMD21 arduino_freertos')],
    'TimerOne.h': named('', 'TimerThree TimerTC3 TimerTCC0'),
    'Servo.h': named('', 'ESP32Servo PWMServo'),
    'Adafruit_ICM20948.h': named('', 'Adafruit_ICM20X'),
    'BLEDevice.h': named('', 'BLE2902 BLEAdvertising BLECharacteristic BLEServer BLEUtils'),
    'ESPAsyncWebServer.h': named('', 'AsyncFSEditor_RP2040W AsyncWebServer_RP2040W'),
    'ESPmDNS.h': named('', 'LEAmDNS SimpleMDNS'),
    'ElegantOTA.h': named('', 'AsyncElegantOTA'),
    'FastLED.h': named('', 'colorpalettes colorutils hsv2rgb lib8tion pixelset pixeltypes'),
    'WebSocketsServer.h': named('', 'WebSocketsClient'),
    'MQTT.h': named('', 'MQTTClient PubSubClient'),
    'SD.h': named('', 'SD_MMC'),
    'WiFi.h': named(
      '',
      'AsyncTCP Client Udp WiFi101 WiFiAP WiFiClient WiFiClientSecure WiFiMulti WiFiNINA WiFiServer WiFiUdp',
    ),
  },
  esp32: {
    'Arduino.h': named(
      '',
      'Esp esp32-hal esp32-hal-adc esp32-hal-dac esp32-hal-i2c esp32-hal-misc esp32-hal-spi esp32-hal-cpu esp32-hal-gpio esp32-hal-ledc esp32-hal-log esp32-hal-psram esp32-hal-timer esp_arduino_version FunctionalInterrupt',
    ),
    'FreeRTOS.h': named('freertos/', RTOS_PARTS),
    'esp_timer_groups.h': ['driver/timer.h'],
    'WiFi.h': named('', 'esp_event esp_netif esp_sntp'),
    'esp_drivers.h': [
      ...named(
        'esp_',
        'attr check cpu sleep mac pm err heap_caps idf_version bt intr intr_alloc log random rom_gpio rom_sys task_wdt timer types',
      ),
      ...named('driver/', 'adc gpio gptimer ledc periph_ctrl rtc_io spi_common spi_master'),
      ...named(
        'soc/',
        'soc dport_reg gpio_sig_map io_mux_reg rtc gpio_reg gpio_struct gpio_periph rtc_cntl_reg rtc_wdt soc_caps spi_reg spi_struct timer_group_reg timer_group_struct',
      ),
      ...named('', 'sdkconfig hal/gpio_ll hal/gpio_types rom/ets_sys rom/gpio'),
    ],
  },
  rp2040: {
    'pico_sdk.h': [
      'pico.h',
      ...named(
        'pico/',
        'binary_info critical_section multicore mutex platform rand sem stdio stdlib sync time types util/queue',
      ),
      ...named('hardware/', 'adc clocks dma gpio irq pwm spi structs/sio sync timer vreg watchdog'),
    ],
  },
  teensy: { 'Arduino.h': named('', 'core_pins kinetis imxrt') },
  stm32: { 'Arduino.h': named('', 'stm32f1xx stm32f1xx_hal') },
  samd: { 'Arduino.h': named('', 'sam variant') },
};
