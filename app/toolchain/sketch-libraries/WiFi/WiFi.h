// WiFi that is connected at once, to a network on which nothing ever happens.
#pragma once
#include <IPAddress.h>
#include <spintwin_stand_in.h>

#define SPINTWIN_WIFI_NOTE "WiFi reports itself connected, but nothing is sent or received, and the radio takes no CPU time."

enum wl_status_t { WL_IDLE_STATUS, WL_NO_SSID_AVAIL, WL_SCAN_COMPLETED, WL_CONNECTED, WL_CONNECT_FAILED, WL_CONNECTION_LOST, WL_DISCONNECTED, WL_NO_SHIELD = 255, WL_NO_MODULE = 255 };
enum wifi_mode_t { WIFI_OFF, WIFI_STA, WIFI_AP, WIFI_AP_STA, WIFI_MODE_NULL = 0, WIFI_MODE_STA, WIFI_MODE_AP, WIFI_MODE_APSTA };
enum wifi_ps_type_t { WIFI_PS_NONE, WIFI_PS_MIN_MODEM, WIFI_PS_MAX_MODEM };
enum wifi_auth_mode_t { WIFI_AUTH_OPEN, WIFI_AUTH_WEP, WIFI_AUTH_WPA_PSK, WIFI_AUTH_WPA2_PSK, WIFI_AUTH_WPA_WPA2_PSK };
enum wifi_power_t { WIFI_POWER_2dBm = 8, WIFI_POWER_5dBm = 20, WIFI_POWER_7dBm = 28, WIFI_POWER_8_5dBm = 34, WIFI_POWER_11dBm = 44, WIFI_POWER_13dBm = 52, WIFI_POWER_15dBm = 60, WIFI_POWER_17dBm = 68, WIFI_POWER_19dBm = 76, WIFI_POWER_19_5dBm = 78 };
enum WiFiEvent_t : int {
  ARDUINO_EVENT_WIFI_READY, ARDUINO_EVENT_WIFI_SCAN_DONE, ARDUINO_EVENT_WIFI_STA_START, ARDUINO_EVENT_WIFI_STA_STOP,
  ARDUINO_EVENT_WIFI_STA_CONNECTED, ARDUINO_EVENT_WIFI_STA_DISCONNECTED, ARDUINO_EVENT_WIFI_STA_GOT_IP, ARDUINO_EVENT_WIFI_STA_LOST_IP,
  ARDUINO_EVENT_WIFI_AP_START, ARDUINO_EVENT_WIFI_AP_STOP, ARDUINO_EVENT_WIFI_AP_STACONNECTED, ARDUINO_EVENT_WIFI_AP_STADISCONNECTED,
  ARDUINO_EVENT_WIFI_AP_STAIPASSIGNED, ARDUINO_EVENT_MAX,
  // The names of the first generation of the ESP32's core.
  SYSTEM_EVENT_STA_START = ARDUINO_EVENT_WIFI_STA_START, SYSTEM_EVENT_STA_STOP, SYSTEM_EVENT_STA_CONNECTED, SYSTEM_EVENT_STA_DISCONNECTED, SYSTEM_EVENT_STA_GOT_IP,
};
using arduino_event_id_t = WiFiEvent_t;
using WiFiEventId_t = int;
using WiFiMode_t = wifi_mode_t;
struct WiFiEventInfo_t {
  struct { uint8_t reason, aid, mac[6]; } wifi_sta_disconnected, wifi_ap_staconnected, wifi_ap_stadisconnected;
  struct { struct { struct { uint32_t addr; } ip; } ip_info; } got_ip;
};
using arduino_event_info_t = WiFiEventInfo_t;

class WiFiClass {
 public:
  SPINTWIN_STANDS_IN(SPINTWIN_WIFI_NOTE)

  // Some sketches wait for their event handler to say that the network is up.
  template <class... Arguments>
  wl_status_t begin(Arguments &&...) {
    note();
    for (const WiFiEvent_t event : {ARDUINO_EVENT_WIFI_STA_CONNECTED, ARDUINO_EVENT_WIFI_STA_GOT_IP})
      for (Listener *each = listeners; each; each = each->next)
        if (each->event == event || each->event == ARDUINO_EVENT_MAX) each->hear(event);
    return WL_CONNECTED;
  }
  template <class Handler>
  int onEvent(Handler handler, int event = ARDUINO_EVENT_MAX) {
    listeners = new Calling<Handler>(handler, WiFiEvent_t(event), listeners);
    return 1;
  }
  bool mode(int chosen) { return note(), currentMode = wifi_mode_t(chosen), true; }
  wifi_mode_t getMode() { return currentMode; }
  String macAddress() { return "02:00:00:00:00:01"; }
  uint8_t *macAddress(uint8_t *six) { return (uint8_t *)memcpy(six, "\2\0\0\0\0\1", 6); }
  String softAPmacAddress() { return macAddress(); }

  SPINTWIN_INERT(wl_status_t, status, WL_CONNECTED)
  SPINTWIN_INERT(uint8_t, waitForConnectResult, WL_CONNECTED)
  SPINTWIN_INERT(bool, isConnected, true)
  SPINTWIN_INERT(bool, config, true)
  SPINTWIN_INERT(bool, disconnect, true)
  SPINTWIN_INERT(bool, reconnect, true)
  SPINTWIN_INERT(bool, persistent, true)
  SPINTWIN_INERT(bool, hostname, true)
  SPINTWIN_INERT(bool, setHostname, true)
  SPINTWIN_INERT(bool, setSleep, true)
  SPINTWIN_INERT(bool, setTxPower, true)
  SPINTWIN_INERT(bool, setAutoConnect, true)
  SPINTWIN_INERT(bool, setAutoReconnect, true)
  SPINTWIN_INERT(bool, softAP, true)
  SPINTWIN_INERT(bool, softAPConfig, true)
  SPINTWIN_INERT(bool, softAPdisconnect, true)
  SPINTWIN_INERT(bool, softAPsetHostname, true)
  SPINTWIN_INERT(int, softAPgetStationNum, 0)
  SPINTWIN_INERT(int, hostByName, 0)
  SPINTWIN_INERT(int, scanNetworks, 0)
  SPINTWIN_INERT(int, scanComplete, 0)
  SPINTWIN_INERT(void, scanDelete)
  SPINTWIN_INERT(int, channel, 1)
  SPINTWIN_INERT(int, RSSI, -50)
  SPINTWIN_INERT(wifi_power_t, getTxPower, WIFI_POWER_19_5dBm)
  SPINTWIN_INERT(wifi_auth_mode_t, encryptionType, WIFI_AUTH_OPEN)
  SPINTWIN_INERT(String, SSID, "spintwin")
  SPINTWIN_INERT(String, softAPSSID, "spintwin")
  SPINTWIN_INERT(const char *, getHostname, "spintwin")
  // These addresses are reserved for examples.
  SPINTWIN_INERT(IPAddress, localIP, IPAddress(192, 0, 2, 2))
  SPINTWIN_INERT(IPAddress, softAPIP, IPAddress(192, 0, 2, 1))
  SPINTWIN_INERT(IPAddress, gatewayIP, IPAddress(192, 0, 2, 1))
  SPINTWIN_INERT(IPAddress, dnsIP, IPAddress(192, 0, 2, 1))
  SPINTWIN_INERT(IPAddress, subnetMask, IPAddress(255, 255, 255, 0))

 private:
  struct Listener {
    WiFiEvent_t event;
    Listener *next;
    virtual void hear(WiFiEvent_t) = 0;
  };
  template <class Handler>
  struct Calling final : Listener {
    Handler handler;
    Calling(Handler handler, WiFiEvent_t only, Listener *rest) : handler(handler) { event = only, next = rest; }
    void hear(WiFiEvent_t heard) override { call(handler, heard, 0); }
    template <class F>
    static auto call(F &f, WiFiEvent_t heard, int) -> decltype(f(heard)) { return f(heard); }
    template <class F>
    static void call(F &f, WiFiEvent_t heard, long) { f(heard, WiFiEventInfo_t{}); }
  };
  Listener *listeners = nullptr;
  wifi_mode_t currentMode = WIFI_STA;
};
inline WiFiClass WiFi;

class WiFiMulti {
 public:
  SPINTWIN_STANDS_IN(SPINTWIN_WIFI_NOTE)
  SPINTWIN_INERT(bool, addAP, true)
  SPINTWIN_INERT(uint8_t, run, WL_CONNECTED)
};

// No server answers, so a sketch that reads a reply until the connection closes goes on at once.
class WiFiClient : public SpintwinQuietStream {
 public:
  SPINTWIN_STANDS_IN(SPINTWIN_WIFI_NOTE)
  explicit operator bool() const { return false; }
  SPINTWIN_INERT(int, connect, 1)
  SPINTWIN_INERT(bool, connected, false)
  SPINTWIN_INERT(void, stop)
  SPINTWIN_INERT(void, setNoDelay)
  SPINTWIN_INERT(void, setInsecure)
  SPINTWIN_INERT(void, setCACert)
  SPINTWIN_INERT(IPAddress, remoteIP, IPAddress())
};
using Client = WiFiClient;
using WiFiClientSecure = WiFiClient;
using NetworkClient = WiFiClient;

class WiFiServer {
 public:
  SPINTWIN_STANDS_IN(SPINTWIN_WIFI_NOTE)
  SPINTWIN_ANY_CONSTRUCTOR(WiFiServer)
  SPINTWIN_INERT(void, begin)
  SPINTWIN_INERT(void, end)
  SPINTWIN_INERT(void, stop)
  SPINTWIN_INERT(void, setNoDelay)
  SPINTWIN_INERT(bool, hasClient, false)
  SPINTWIN_INERT(WiFiClient, available, WiFiClient())
  SPINTWIN_INERT(WiFiClient, accept, WiFiClient())
};

class WiFiUDP : public SpintwinQuietStream {
 public:
  SPINTWIN_STANDS_IN(SPINTWIN_WIFI_NOTE)
  SPINTWIN_INERT(int, begin, 1)
  SPINTWIN_INERT(int, beginMulticast, 1)
  SPINTWIN_INERT(int, beginPacket, 1)
  SPINTWIN_INERT(int, endPacket, 1)
  SPINTWIN_INERT(int, parsePacket, 0)
  SPINTWIN_INERT(void, stop)
  SPINTWIN_INERT(IPAddress, remoteIP, IPAddress())
  SPINTWIN_INERT(uint16_t, remotePort, 0)
};
using UDP = WiFiUDP;

#include <esp_wifi.h>
