#pragma once
#include <ESPAsyncWebServer.h>

struct AsyncCallbackJsonWebHandler : AsyncWebHandler {
  SPINTWIN_ANY_CONSTRUCTOR(AsyncCallbackJsonWebHandler)
  SPINTWIN_INERT(void, onRequest)
};

// It is there where the sketch includes it too.
#if __has_include(<ArduinoJson.h>)
#include <ArduinoJson.h>

struct AsyncJsonResponse : AsyncWebServerResponse {
  SPINTWIN_ANY_CONSTRUCTOR(AsyncJsonResponse)
  JsonVariant root;
  JsonVariant &getRoot() { return root; }
  SPINTWIN_INERT(size_t, setLength, 0)
};
#endif
