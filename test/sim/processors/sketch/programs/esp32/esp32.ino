#include <SPI.h>
#include <driver/gpio.h>
#include <driver/spi_master.h>
#include <driver/timer.h>
#include <freertos/message_buffer.h>

#include <unistd.h>

#include <condition_variable>
#include <map>
#include <mutex>
#include <thread>
#include <variant>

// What happened and when, printed afterwards, since printing takes time.
std::vector<std::pair<const char *, uint32_t>> marks;
uint32_t startUs;
void mark(const char *what, uint32_t value) { marks.emplace_back(what, value); }
void mark(const char *what) { mark(what, micros() - startUs); }

TaskHandle_t task;
QueueHandle_t queue;
hw_timer_t *timer;
esp_timer_handle_t espTimer;
portMUX_TYPE lock = portMUX_INITIALIZER_UNLOCKED;
struct Tally {
  volatile uint32_t spare, count;
} tally;
struct Magnet {
  volatile uint64_t seenUs;
  static void IRAM_ATTR onEdge(void *self) { ((Magnet *)self)->seenUs += 0x100000001; }
} magnet;

void start(TaskFunction_t body, const char *name, int priority, int core, void *argument = nullptr) {
  xTaskCreatePinnedToCore(body, name, 4096, argument, priority, &task, core);
}

// Work that takes 3 ms, however often it is cut into.
void work(void *name) {
  for (int step = 0; step < 30; step++) spintwin_spend(24000);
  mark((const char *)name);
  vTaskDelete(nullptr);
}

void countUp(void *isLocked) {
  for (int step = 0; step < 2000; step++) {
    if (isLocked) portENTER_CRITICAL(&lock);
    uint32_t seen = tally.count;
    delayMicroseconds(1 + xPortGetCoreID());
    tally.count = seen + 1;
    if (isLocked) portEXIT_CRITICAL(&lock);
  }
  vTaskDelete(nullptr);
}

void onTick() { mark("tick"); }
void onEspTimer(void *) { mark("tick"); }
void wakeTask(bool yields) {
  BaseType_t isWoken = pdFALSE;
  vTaskNotifyGiveFromISR(task, &isWoken);
  if (yields) portYIELD_FROM_ISR(isWoken);
}

void wakeAfter300(void (*handler)()) {
  start([](void *) { for (;;) ulTaskNotifyTake(pdTRUE, portMAX_DELAY), mark("woken"); }, "sleeper", 5, 1);
  timer = timerBegin(1000000);
  timerAttachInterrupt(timer, handler);
  timerAlarm(timer, 300, false, 0);
  delayMicroseconds(3000);
}

void startGroupTimer(bool reloads, timer_isr_t handler) {
  timer_config_t config = {.alarm_en = TIMER_ALARM_EN, .counter_dir = TIMER_COUNT_UP, .auto_reload = reloads, .divider = 160};
  timer_init(TIMER_GROUP_1, TIMER_0, &config);
  timer_set_counter_value(TIMER_GROUP_1, TIMER_0, 0);
  timer_set_alarm_value(TIMER_GROUP_1, TIMER_0, 2000);
  timer_isr_callback_add(TIMER_GROUP_1, TIMER_0, handler, nullptr, 0);
  timer_start(TIMER_GROUP_1, TIMER_0);
}

const std::map<String, void (*)()> CASES = {
    {"timer3", [] { timerAttachInterrupt(timer = timerBegin(1000000), onTick), timerAlarm(timer, 4000, true, 0); }},
    {"timer2", [] { timerAttachInterrupt(timer = timerBegin(1, 160, true), onTick, true), timerAlarmWrite(timer, 2000, true), timerAlarmEnable(timer); }},
    {"timer group", [] { startGroupTimer(true, [](void *) { return onTick(), false; }); }},
    {"moved alarm", [] {
       startGroupTimer(false, [](void *) {
         static uint64_t alarm = 2000;
         return timer_group_set_alarm_value_in_isr(TIMER_GROUP_1, TIMER_0, alarm += 2000), onTick(), false;
       });
     }},
    {"one alarm", [] { startGroupTimer(false, [](void *) { return onTick(), false; }); }},
    {"esp_timer", [] {
       esp_timer_create_args_t args = {.callback = onEspTimer};
       esp_timer_create(&args, &espTimer);
       esp_timer_start_periodic(espTimer, 4000);
       assert(esp_timer_start_periodic(espTimer, 100) == ESP_ERR_INVALID_STATE);
     }},
    {"rtos timer", [] { xTimerStart(xTimerCreate("t", pdMS_TO_TICKS(4), pdTRUE, nullptr, onEspTimer), 0); }},
    {"delay until", [] { start([](void *) { for (TickType_t last = xTaskGetTickCount();; delayMicroseconds(1500)) vTaskDelayUntil(&last, 4), onTick(); }, "paced", 2, 0); }},
    {"priorities", [] { start(work, "low", 2, 0, (void *)"low"), start(work, "high", 3, 0, (void *)"high"); }},
    {"equals", [] { start(work, "a", 2, 0, (void *)"a"), start(work, "b", 2, 0, (void *)"b"); }},
    {"cores", [] { start(work, "a", 1, 0, (void *)"a"), start(work, "b", 2, tskNO_AFFINITY, (void *)"b"); }},
    {"yield", [] { wakeAfter300([] { wakeTask(true); }); }},
    {"no yield", [] { wakeAfter300([] { wakeTask(false); }); }},
    {"queue", [] {
       queue = xQueueCreate(2, sizeof(int));
       start([](void *) { for (int item; delay(2), xQueueReceive(queue, &item, 3);) mark("got", item); mark("empty"); vTaskDelete(nullptr); }, "taker", 2, 0);
       for (int item = 1; item <= 3; item++) xQueueSend(queue, &item, portMAX_DELAY);
       mark("sent");
     }},
    {"messages", [] {
       MessageBufferHandle_t buffer = xMessageBufferCreate(20);
       char text[16];
       mark("first", xMessageBufferSend(buffer, "12345", 5, 0));
       mark("too many", xMessageBufferSend(buffer, "12345678", 8, 0));
       mark("second", xMessageBufferSend(buffer, "123", 3, 0));
       mark("no room", xMessageBufferReceive(buffer, text, 4, 0));
       for (int count = 0; count < 3; count++) mark("read", xMessageBufferReceive(buffer, text, sizeof text, 1));
     }},
    {"inherit", [] {
       queue = xSemaphoreCreateMutex();
       start([](void *) { xSemaphoreTake(queue, 0), spintwin_spend(480000), xSemaphoreGive(queue), vTaskDelete(nullptr); }, "holder", 2, 0);
       delayMicroseconds(100);
       start(work, "middle", 3, 0, (void *)"middle");
       start([](void *) { xSemaphoreTake(queue, portMAX_DELAY), mark("urgent"), vTaskDelete(nullptr); }, "urgent", 4, 0);
     }},
    {"locked", [] { start(countUp, "zero", 2, 0, &lock), start(countUp, "one", 2, 1, &lock), delay(8), mark("count", tally.count); }},
    {"unlocked", [] { start(countUp, "zero", 2, 0), start(countUp, "one", 2, 1), delay(8), mark("count", tally.count); }},
    {"torn", [] {
       gpio_config_t config = {1ull << 27, GPIO_MODE_INPUT, GPIO_PULLUP_ENABLE, GPIO_PULLDOWN_DISABLE, GPIO_INTR_NEGEDGE};
       gpio_config(&config);
       gpio_install_isr_service(0);
       gpio_isr_handler_add(GPIO_NUM_27, Magnet::onEdge, &magnet);
       for (;;) tally.spare = magnet.seenUs >> 20;
     }},
    {"spi_master", [] {
       spi_bus_config_t bus = {.mosi_io_num = 13, .miso_io_num = -1, .sclk_io_num = 14};
       spi_device_interface_config_t config = {.clock_speed_hz = 1000000, .spics_io_num = 15, .queue_size = 2};
       spi_device_handle_t device;
       spi_bus_initialize(SPI2_HOST, &bus, SPI_DMA_CH_AUTO);
       spi_bus_add_device(SPI2_HOST, &config, &device);
       static spi_transaction_t first = {.length = 24, .tx_buffer = "\x01\x02\x03"}, second = {.length = 24, .tx_buffer = "\x04\x05\x06"};
       spi_transaction_t *done;
       spi_device_queue_trans(device, &first, 0), spi_device_queue_trans(device, &second, 0);
       for (auto wanted : {&first, &second}) spi_device_get_trans_result(device, &done, portMAX_DELAY), assert(done == wanted);
       spi_device_polling_transmit(device, &first);
     }},
    {"two buses", [] { SPI.begin(), SPI.transfer(1), shiftOut(4, 5, MSBFIRST, 1); }},
    {"printing", [] { Serial.println(String('.') + std::string(355, '.').c_str()), mark("printed"); }},
    {"sleeps", [] { usleep(300), mark("spun"), std::this_thread::sleep_for(std::chrono::milliseconds(3)), mark("slept"); }},
    {"std::mutex", [] {
       static std::mutex mutex;
       auto count = [] {
         for (int step = 0; step < 200; step++) {
           std::lock_guard<std::mutex> held(mutex);
           uint32_t before = tally.count;
           delayMicroseconds(2);
           tally.count = before + 1;
         }
       };
       std::thread one(count), other(count);
       one.join(), other.join(), mark("count", tally.count);
     }},
    {"condition", [] {
       static std::mutex mutex;
       static std::condition_variable changed;
       static bool isReady;
       std::unique_lock<std::mutex> held(mutex);
       std::thread([] { delay(4), mutex.lock(), isReady = true, mutex.unlock(), changed.notify_one(); }).detach();
       if (!changed.wait_for(held, std::chrono::milliseconds(2), [] { return isReady; })) mark("timed out");
       changed.wait(held, [] { return isReady; }), mark("ready");
     }},
    {"flagged edge", [] { pinMode(27, INPUT_PULLUP), attachInterrupt(27, onTick, ESP_INTR_FLAG_IRAM | FALLING); }},
    {"restart", [] { ESP.restart(); }},
    {"containers", [] {
       std::vector<std::variant<int, std::string>> items = {3, "abc"};
       auto [least, most] = std::minmax({7, 2, 9});
       mark("sum", std::get<int>(items[0]) + std::get<1>(items[1]).size() + std::optional<int>().value_or(10) + least * most);
     }},
};

void setup() {
  Serial.begin(115200);
  auto chosen = CASES.find(Serial.readStringUntil('\n'));
  marks.reserve(100);
  delay(1);
  startUs = micros() / 1000 * 1000;
  if (chosen != CASES.end()) chosen->second();
  delay(14);
  for (auto [what, value] : std::vector(marks)) Serial.printf("%s=%u\n", what, value);
}

void loop() {}
