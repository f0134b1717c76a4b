#pragma once
#include <WiFi.h>

// It keeps the value that the sketch starts it with.
class WiFiManagerParameter {
 public:
  template <class... Rest>
  WiFiManagerParameter(const char *id = "", const char * = "", const char *value = "", Rest...) : id(id), value(value) {}
  const char *getID() const { return id; }
  const char *getValue() const { return value.c_str(); }
  void setValue(const char *text, int = 0) { value = text; }

 private:
  const char *id;
  String value;
};
enum { WFM_NO_LABEL, WFM_LABEL_BEFORE, WFM_LABEL_AFTER };

class WiFiManager {
 public:
  SPINTWIN_STANDS_IN(SPINTWIN_WIFI_NOTE)
  SPINTWIN_INERT(bool, autoConnect, true)
  SPINTWIN_INERT(bool, startConfigPortal, true)
  SPINTWIN_INERT(bool, process, true)
  SPINTWIN_INERT(void, resetSettings)
  SPINTWIN_INERT(void, setAPCallback)
  SPINTWIN_INERT(void, setSaveConfigCallback)
  SPINTWIN_INERT(void, setConfigPortalBlocking)
  SPINTWIN_INERT(void, setConfigPortalTimeout)
  SPINTWIN_INERT(void, setConnectTimeout)
  SPINTWIN_INERT(void, setTimeout)
  SPINTWIN_INERT(void, setDebugOutput)
  SPINTWIN_INERT(void, setHostname)
};
