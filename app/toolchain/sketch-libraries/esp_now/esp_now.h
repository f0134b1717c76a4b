#pragma once
#include <WiFi.h>

#define ESP_NOW_ETH_ALEN 6
#define ESP_NOW_MAX_DATA_LEN 250

enum esp_now_send_status_t { ESP_NOW_SEND_SUCCESS, ESP_NOW_SEND_FAIL };
struct esp_now_peer_info_t {
  uint8_t peer_addr[6], lmk[16], channel;
  int ifidx;
  bool encrypt;
};
struct esp_now_recv_info_t {
  uint8_t *src_addr, *des_addr;
};
struct esp_now_rate_config_t {
  int phymode, rate;
  bool ersu, dcm;
};
using esp_now_recv_info = esp_now_recv_info_t;
using esp_now_recv_cb_t = void (*)(const esp_now_recv_info_t *, const uint8_t *, int);
using esp_now_send_cb_t = void (*)(const uint8_t *, esp_now_send_status_t);

inline int esp_now_init() { return spintwin_not_modelled("ESP-NOW does nothing: no message ever arrives."), 0; }
inline int esp_now_add_peer(const esp_now_peer_info_t *) { return 0; }
inline int esp_now_deinit() { return 0; }
inline int esp_now_del_peer(const uint8_t *) { return 0; }
inline bool esp_now_is_peer_exist(const uint8_t *) { return true; }
inline int esp_now_get_version(uint32_t *version) { return *version = 1, 0; }
inline int esp_now_send(const uint8_t *, const uint8_t *, size_t) { return 0; }
template <class Handler>
int esp_now_register_recv_cb(Handler) { return 0; }
template <class Handler>
int esp_now_register_send_cb(Handler) { return 0; }
