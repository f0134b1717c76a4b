#pragma once
#include <HTTP_Method.h>
#include <WiFi.h>

enum WStype_t {
  WStype_ERROR, WStype_DISCONNECTED, WStype_CONNECTED, WStype_TEXT, WStype_BIN, WStype_FRAGMENT_TEXT_START,
  WStype_FRAGMENT_BIN_START, WStype_FRAGMENT, WStype_FRAGMENT_FIN, WStype_PING, WStype_PONG,
};

class WebSocketsServer {
 public:
  SPINTWIN_STANDS_IN(SPINTWIN_WEB_NOTE)
  SPINTWIN_ANY_CONSTRUCTOR(WebSocketsServer)
  SPINTWIN_INERT(void, begin)
  SPINTWIN_INERT(void, loop)
  SPINTWIN_INERT(void, onEvent)
  SPINTWIN_INERT(void, disconnect)
  SPINTWIN_INERT(bool, sendTXT, true)
  SPINTWIN_INERT(bool, sendBIN, true)
  SPINTWIN_INERT(bool, broadcastTXT, true)
  SPINTWIN_INERT(bool, broadcastBIN, true)
  SPINTWIN_INERT(int, connectedClients, 0)
  SPINTWIN_INERT(IPAddress, remoteIP, IPAddress())
};
using WebSocketsClient = WebSocketsServer;
