// Handlers are never called, so the classes of requests are here only for those to compile.
#pragma once
#include <FS.h>
#include <HTTP_Method.h>
#include <WiFi.h>

#include <functional>

struct AsyncInert {
  SPINTWIN_STANDS_IN(SPINTWIN_WEB_NOTE)
};

struct AsyncWebParameter : AsyncInert {
  String text;
  const String &name() const { return text; }
  const String &value() const { return text; }
  size_t size() const { return 0; }
  bool isPost() const { return false; }
  bool isFile() const { return false; }
};
using AsyncWebHeader = AsyncWebParameter;

struct AsyncWebServerResponse : AsyncInert, SpintwinQuietStream {
  SPINTWIN_INERT(void, addHeader)
  SPINTWIN_INERT(void, setCode)
};
using AsyncResponseStream = AsyncWebServerResponse;

struct AsyncWebServerRequest : AsyncInert {
  void *_tempObject = nullptr;
  File _tempFile;
  SPINTWIN_INERT(void, send)
  SPINTWIN_INERT(void, send_P)
  SPINTWIN_INERT(void, redirect)
  SPINTWIN_INERT(void, onDisconnect)
  SPINTWIN_INERT(void, requestAuthentication)
  SPINTWIN_INERT(bool, authenticate, false)
  SPINTWIN_INERT(bool, hasParam, false)
  SPINTWIN_INERT(bool, hasArg, false)
  SPINTWIN_INERT(bool, hasHeader, false)
  SPINTWIN_INERT(size_t, params, 0)
  SPINTWIN_INERT(size_t, args, 0)
  SPINTWIN_INERT(size_t, contentLength, 0)
  SPINTWIN_INERT(String, arg, "")
  SPINTWIN_INERT(String, argName, "")
  SPINTWIN_INERT(String, header, "")
  SPINTWIN_INERT(String, host, "")
  SPINTWIN_INERT(String, url, "")
  SPINTWIN_INERT(HTTPMethod, method, HTTP_GET)
  SPINTWIN_INERT(const char *, methodToString, "GET")
  SPINTWIN_INERT(WiFiClient *, client, nullptr)
  SPINTWIN_INERT(AsyncWebParameter *, getParam, nullptr)
  SPINTWIN_INERT(AsyncWebHeader *, getHeader, nullptr)
  SPINTWIN_INERT(AsyncWebServerResponse *, beginResponse, nullptr)
  SPINTWIN_INERT(AsyncWebServerResponse *, beginResponse_P, nullptr)
  SPINTWIN_INERT(AsyncWebServerResponse *, beginChunkedResponse, nullptr)
  SPINTWIN_INERT(AsyncResponseStream *, beginResponseStream, nullptr)
};
using ArRequestHandlerFunction = std::function<void(AsyncWebServerRequest *)>;

inline bool ON_AP_FILTER(AsyncWebServerRequest *) { return false; }
inline bool ON_STA_FILTER(AsyncWebServerRequest *) { return false; }

struct AsyncWebHandler : AsyncInert {
  virtual ~AsyncWebHandler() = default;
  // The library's forks differ in which are const.
  virtual bool canHandle(AsyncWebServerRequest *) { return false; }
  virtual bool canHandle(AsyncWebServerRequest *) const { return false; }
  virtual void handleRequest(AsyncWebServerRequest *) {}
  SPINTWIN_INERT(AsyncWebHandler &, setDefaultFile, *this)
  SPINTWIN_INERT(AsyncWebHandler &, setCacheControl, *this)
  SPINTWIN_INERT(AsyncWebHandler &, setTemplateProcessor, *this)
  SPINTWIN_INERT(AsyncWebHandler &, setFilter, *this)
};

enum AwsEventType { WS_EVT_CONNECT, WS_EVT_DISCONNECT, WS_EVT_PING, WS_EVT_PONG, WS_EVT_ERROR, WS_EVT_DATA };
enum AwsFrameType { WS_CONTINUATION, WS_TEXT, WS_BINARY };
struct AwsFrameInfo {
  uint8_t message_opcode, opcode, final;
  uint32_t num;
  uint64_t len, index;
};

struct AsyncWebSocketClient : AsyncInert {
  SPINTWIN_INERT(uint32_t, id, 0)
  SPINTWIN_INERT(IPAddress, remoteIP, IPAddress())
  SPINTWIN_INERT(void, text)
  SPINTWIN_INERT(void, binary)
  SPINTWIN_INERT(void, printf)
  SPINTWIN_INERT(void, ping)
  SPINTWIN_INERT(void, close)
};

struct AsyncWebSocket : AsyncWebHandler, AsyncWebSocketClient {
  using AsyncWebHandler::note;
  SPINTWIN_ANY_CONSTRUCTOR(AsyncWebSocket)
  SPINTWIN_INERT(void, onEvent)
  SPINTWIN_INERT(void, textAll)
  SPINTWIN_INERT(void, binaryAll)
  SPINTWIN_INERT(void, printfAll)
  SPINTWIN_INERT(void, closeAll)
  SPINTWIN_INERT(void, cleanupClients)
  SPINTWIN_INERT(size_t, count, 0)
};

struct AsyncEventSource : AsyncWebHandler {
  SPINTWIN_ANY_CONSTRUCTOR(AsyncEventSource)
  SPINTWIN_INERT(void, onConnect)
  SPINTWIN_INERT(void, send)
  SPINTWIN_INERT(uint32_t, lastId, 0)
  SPINTWIN_INERT(size_t, count, 0)
};
using AsyncEventSourceClient = AsyncEventSource;

struct DefaultHeaders {
  static AsyncWebServerResponse Instance() { return {}; }
};

class AsyncWebServer : public AsyncInert {
 public:
  SPINTWIN_ANY_CONSTRUCTOR(AsyncWebServer)
  SPINTWIN_INERT(void, begin)
  SPINTWIN_INERT(void, end)
  SPINTWIN_INERT(void, reset)
  SPINTWIN_INERT(void, onNotFound)
  SPINTWIN_INERT(void, onFileUpload)
  SPINTWIN_INERT(void, onRequestBody)
  SPINTWIN_INERT(AsyncWebHandler &, on, handler)
  SPINTWIN_INERT(AsyncWebHandler &, addHandler, handler)
  SPINTWIN_INERT(AsyncWebHandler &, serveStatic, handler)

 private:
  AsyncWebHandler handler;
};
