import { readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { InputError, parseScenario } from '../../../app/library.js';
import { DiskFiles } from '../../../app/node/disk-files.js';
import { PACKAGE_ROOT } from '../../../app/node/package-root.js';
import { scratchFolder } from '../../support/cli.js';
import { runSketch } from './run-sketch.js';

const ESP32 = 'chip: esp32\nduration: 100 ms';
const linesOf = ({ serial }) => serial.trim().split(/\r?\n/);
const notesOf = ({ notes }, kind) => notes.filter((note) => note.kind === kind).map(({ message }) => message);

describe('the stand-ins for libraries', function () {
  this.timeout(300_000);

  it('all compile together, let a networked sketch through its set-up, and note only those that it uses', () => {
    const headers = readdirSync(join(PACKAGE_ROOT, 'app/toolchain/sketch-libraries'), { recursive: true })
      .filter((path) => path.endsWith('.h'))
      .map((path) => `#include <${path.split(/[/\\]/).slice(1).join('/')}>\n`);
    const report = runSketch(
      `${headers.join('')}
       #include <PubSubClient.h>
       #include "wifi_secrets.h"
       WebServer server(80); WiFiClient net; PubSubClient mqtt(net); WiFiUDP udp; NTPClient ntp(udp); Preferences saved;
       bool isUp;
       void setup() {
         Serial.begin(115200);
         WiFi.onEvent([](WiFiEvent_t, WiFiEventInfo_t) { isUp = true; }, ARDUINO_EVENT_WIFI_STA_GOT_IP);
         WiFi.begin(WIFI_SSID, password);
         BLEDevice::createServer()->createService("1234")->start();
         while (WiFi.status() != WL_CONNECTED || !isUp) delay(500);
         ArduinoOTA.onStart([] { Serial.println("never"); }).onError([](ota_error_t) {});
         MDNS.begin("spinner");
         server.on("/", [] { server.send(200, "text/plain", server.arg("text")); });
         while (!mqtt.connected()) mqtt.connect("spinner");
         saved.begin("pov");
         Serial.println(saved.getInt("columns", 90));
         saved.putInt("columns", 120);
         Serial.println(saved.getInt("columns", 90));
         Serial.println(ntp.getFormattedTime());
       }
       void loop() { server.handleClient(); mqtt.loop(); ArduinoOTA.handle(); }`,
      ESP32,
    );
    expect(linesOf(report)).to.deep.equal(['90', '120', '10:09:35']);
    const subjects = notesOf(report, 'not-modelled').map((message) => /^(The )?(\w+)/.exec(message)[2]);
    expect(subjects).to.have.members([
      'WiFi',
      'ArduinoOTA',
      'mDNS',
      'web',
      'MQTT',
      'Preferences',
      'NTP',
      'Bluetooth',
    ]);
    expect(notesOf(report, 'assumed').join()).to.include('wifi_secrets.h is not in the project');
  });

  it('make inert, and note, the calls for networks that they do not list', () => {
    const report = runSketch(
      `#include <WiFiManager.h>
       #include <esp_wifi.h>
       WiFiManager manager;
       void setup() {
         Serial.begin(115200);
         manager.setDarkMode(true);
         String name = manager.getConfigPortalSSID();
         Serial.println(name.length() + manager.getLastConxResult());
         Serial.println(esp_wifi_set_storage(WIFI_PHY_RATE_54M) == ESP_OK);
         switch (WiFi.status()) { case WIFI_REASON_NO_AP_FOUND: case WIFI_REASON_AUTH_FAIL: Serial.println("never"); }
       }
       void loop() {}`,
      ESP32,
    );
    expect(linesOf(report)).to.deep.equal(['0', '1']);
    expect(notesOf(report, 'not-modelled').join()).to.match(
      /WiFiManager::setDarkMode\(\).*esp_wifi_set_storage\(\)/,
    );
  });

  for (const [what, header, call, message] of [
    ['an LED library', 'FastLED', 'FastLED.sparkle();', /no member named 'sparkle' in 'CFastLED'/],
    ['a file', 'SD', 'SD.open("a").rewindTo(1);', /no member named 'rewindTo'/],
    [
      'a network, where 0 does not fit',
      'WiFi',
      'WiFi.port->open();',
      /no member named 'port' in 'WiFiClass'/,
    ],
  ])
    it(`refuse an unknown call of ${what}`, () =>
      expect(() =>
        runSketch(`#include <${header}.h>\nvoid setup() { ${call} }\nvoid loop() {}`, ESP32),
      ).to.throw(InputError, new RegExp(`Test.ino:2:\\d+: ${message.source}`)));

  const READER = `#include <LittleFS.h>
    void setup() {
      Serial.begin(115200); LittleFS.begin();
      File folder = LittleFS.open("/frames");
      while (File entry = folder.openNextFile()) Serial.printf("%s %d\\n", entry.name(), int(entry.size()));
      File first = LittleFS.open("frames/a.txt");
      first.seek(2); Serial.println(first.readStringUntil('\\n')); Serial.println(first.available());
      File grown = LittleFS.open("/frames/b.txt", FILE_APPEND);
      grown.print("er"); grown.close();
      Serial.println(LittleFS.open("/frames/b.txt").readString());
      Serial.println(bool(LittleFS.open("/../secret.txt")));
    }
    void loop() {}`;
  const filesIn = (root) => ({
    [`${root}/frames/a.txt`]: 'a first\nsecond',
    [`${root}/frames/b.txt`]: 'long',
    'secret.txt': '',
  });
  const READ = ['a.txt 14', 'b.txt 4', 'first', '6', 'longer', '0'];

  it('read the storage folder and nothing beside it, and never write to it', () => {
    const report = runSketch(READER, `${ESP32}\nstorage: card`, filesIn('card'));
    expect(linesOf(report)).to.deep.equal(READ);
    expect(readFileSync(join(report.folder, 'card/frames/b.txt'), 'utf8')).to.equal('long');
    expect(notesOf(report, 'not-modelled').join()).to.match(
      /opens \/\.\.\/secret\.txt, which is not there.*"storage"/,
    );
  });

  it("read it through SdFat's calls too", () => {
    const report = runSketch(
      `#include <SdFat.h>
       SdFat card;
       void setup() {
         Serial.begin(115200); card.begin(SdSpiConfig(5, DEDICATED_SPI, SD_SCK_MHZ(20)));
         FsFile folder = card.open("frames"), entry; char name[8];
         while (entry.openNext(&folder, O_RDONLY)) entry.getName(name, sizeof name), Serial.printf("%s %d\\n", name, int(entry.fileSize()));
         SdFile first; first.open("/frames/a.txt", O_READ); first.seekSet(2); Serial.println(first.readStringUntil('\\n')); Serial.println(first.available());
         card.open("/frames/b.txt", O_WRITE | O_AT_END).write("er", 2);
         Serial.println(card.open("/frames/b.txt", FILE_READ).readString());
         Serial.println(card.open("/new.txt", O_WRITE).isOpen());
       }
       void loop() {}`,
      `${ESP32}\nstorage: card`,
      filesIn('card'),
    );
    expect(linesOf(report)).to.deep.equal(READ);
  });

  it("take a project's data folder for its flash, and say so", () => {
    const report = runSketch(READER, ESP32, filesIn('Test/data'));
    expect(linesOf(report)).to.deep.equal(READ);
    expect(notesOf(report, 'assumed').join()).to.include('--set storage=');
  });

  it('refuse a storage folder that is not there, or that no sketch can read', () => {
    expect(() => runSketch(READER, `${ESP32}\nstorage: crad`)).to.throw(
      InputError,
      /test\.yaml:3.*no folder ".*crad"/,
    );
    expect(() => parseScenario('duration: 1 s\nstorage: card')).to.throw(InputError, /Only a sketch/);
  });

  it('follow no link out of the storage folder', () => {
    const [card, other] = [scratchFolder({ 'logo.bin': 'x' }), scratchFolder({ 'key.txt': 'y' })];
    symlinkSync(other, join(card, 'out'), 'junction');
    expect(Object.keys(new DiskFiles().readFolder(card))).to.deep.equal(['/logo.bin']);
  });

  it("give way to a builder's own stand-in for a library that has none", () => {
    const report = runSketch(
      '#include <Radio.h>\nvoid setup() { Radio().listen(1, "x"); }\nvoid loop() {}',
      ESP32,
      {
        'Test/libraries/Radio/Radio.h': `#include <spintwin_stand_in.h>
          struct Radio { SPINTWIN_STANDS_IN("The radio is silent.") SPINTWIN_INERT(bool, listen, true) };`,
      },
    );
    expect(notesOf(report, 'not-modelled')).to.deep.equal(['The radio is silent.']);
  });
});
