// The settings of ESP-IDF's radio that Arduino sketches reach for. None does anything.
#pragma once
#include <WiFi.h>

enum wifi_interface_t { WIFI_IF_STA, WIFI_IF_AP, ESP_IF_WIFI_STA = 0, ESP_IF_WIFI_AP };
enum wifi_second_chan_t { WIFI_SECOND_CHAN_NONE, WIFI_SECOND_CHAN_ABOVE, WIFI_SECOND_CHAN_BELOW };
enum { WIFI_PROTOCOL_11B = 1, WIFI_PROTOCOL_11G = 2, WIFI_PROTOCOL_11N = 4, WIFI_PROTOCOL_LR = 8 };
enum wifi_bandwidth_t { WIFI_BW_HT20 = 1, WIFI_BW_HT40 };
struct wifi_config_t {
  struct {
    uint8_t ssid[32], password[64], ssid_len, channel, ssid_hidden, max_connection;
    wifi_auth_mode_t authmode;
  } ap, sta;
};
struct wifi_tx_info_t {
  uint8_t *src_addr, *des_addr;
};

#define SPINTWIN_RADIO_SETTING(NAME) \
  template <class... Arguments>      \
  int esp_wifi_##NAME(Arguments...) { return 0; }
SPINTWIN_RADIO_SETTING(start)
SPINTWIN_RADIO_SETTING(stop)
SPINTWIN_RADIO_SETTING(deinit)
SPINTWIN_RADIO_SETTING(connect)
SPINTWIN_RADIO_SETTING(disconnect)
SPINTWIN_RADIO_SETTING(set_mode)
SPINTWIN_RADIO_SETTING(set_ps)
SPINTWIN_RADIO_SETTING(set_max_tx_power)
SPINTWIN_RADIO_SETTING(set_channel)
SPINTWIN_RADIO_SETTING(set_promiscuous)
SPINTWIN_RADIO_SETTING(set_protocol)
SPINTWIN_RADIO_SETTING(set_bandwidth)
SPINTWIN_RADIO_SETTING(set_mac)
inline int esp_wifi_get_mac(int, uint8_t *six) { return WiFi.macAddress(six), 0; }
