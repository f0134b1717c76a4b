// Files from the scenario's `storage`. What the sketch writes stays in its own memory, for the run.
#pragma once
#include <spintwin_bytes.h>
#include <spintwin_stand_in.h>

#if defined(ESP32)
#define FILE_READ "r"
#define FILE_WRITE "w"
#define FILE_APPEND "a"
#else
#define FILE_READ "r"
#define FILE_WRITE "a"
#define FILE_WRITE_BEGIN "r+"
#endif

namespace fs {
enum SeekMode { SeekSet, SeekCur, SeekEnd };

// A file that the sketch has written or, with no bytes, removed. Open files may still use the old bytes, so none are freed.
struct Change {
  String path;
  SpintwinBytes *bytes;
  Change *next;
};
inline Change *changes = nullptr;

inline Change *changeOf(const String &path) {
  Change *change = changes;
  while (change && change->path != path) change = change->next;
  return change;
}

inline SpintwinBytes *setBytes(const String &path, SpintwinBytes *bytes) {
  if (!changeOf(path)) changes = new Change{path, nullptr, changes};
  return changeOf(path)->bytes = bytes;
}

inline String absolute(const String &path) {
  const String whole = path.startsWith("/") ? path : String("/") + path;
  return whole.length() > 1 && whole.endsWith("/") ? whole.substring(0, whole.length() - 1) : whole;
}

inline int32_t sizeOf(const String &path) {
  const Change *change = changeOf(path);
  return !change ? spintwin_file_size(path.c_str()) : change->bytes ? int32_t(change->bytes->size()) : SPINTWIN_NO_FILE;
}

class File : public Stream {
 public:
  File() = default;
  File(const String &path, const char *mode) {
    const bool exists = sizeOf(path) != SPINTWIN_NO_FILE, writes = mode[0] != 'r' || strchr(mode, '+');
    if (!exists && mode[0] == 'r') {
      spintwin_not_modelled((String("The sketch opens ") + path + ", which is not there. Put it in a folder, and name that with \"storage\".").c_str());
      return;
    }
    opened = new Opened{path, changeOf(path) ? changeOf(path)->bytes : nullptr, writes, 0, 0, 1};
    if (!writes || isDirectory()) return;
    if (!opened->changed) {
      auto *copy = new SpintwinBytes;
      copy->resize(exists && mode[0] != 'w' ? size() : 0);
      read(copy->data(), copy->size());
      opened->changed = setBytes(path, copy);
    }
    if (mode[0] == 'w') opened->changed->resize(0);
    opened->at = mode[0] == 'a' ? size() : 0;
  }
  File(const File &other) : Stream() { *this = other; }
  File &operator=(const File &other) {
    Opened *const shared = other.opened;
    if (shared) shared->users++;
    return close(), opened = shared, *this;
  }
  ~File() { close(); }

  operator bool() const { return opened != nullptr; }
  void close() {
    if (opened && --opened->users == 0) delete opened;
    opened = nullptr;
  }
  const char *path() const { return opened ? opened->path.c_str() : ""; }
  const char *fullName() const { return path(); }
  const char *name() const { return opened ? strrchr(path(), '/') + 1 : ""; }
  bool isDirectory() const { return opened && sizeOf(opened->path) == SPINTWIN_FOLDER; }
  bool isFile() const { return opened && !isDirectory(); }
  time_t getLastWrite() const { return 0; }
#if defined(TEENSYDUINO)
  using Size = uint64_t;
#else
  using Size = size_t;
#endif
  Size size() const { return !isFile() ? 0 : opened->changed ? opened->changed->size() : spintwin_file_size(path()); }
  Size position() const { return opened ? opened->at : 0; }
  bool seek(int32_t offset, int from = SeekSet) {
    const uint32_t at = offset + (from == SeekCur ? position() : from == SeekEnd ? size() : 0);
    return opened && at <= size() && (opened->at = at, true);
  }

  int available() override { return position() < size() ? size() - position() : 0; }
  int read(void *into, size_t room) {
    const size_t count = room < size_t(available()) ? room : available();
    if (count == 0) return 0;
    if (opened->changed) memcpy(into, opened->changed->data() + opened->at, count);
    else spintwin_file_read(path(), opened->at, into, count);
    opened->at += count;
    return count;
  }
  int read() override {
    uint8_t byte;
    return read(&byte, 1) ? byte : -1;
  }
  int peek() override {
    const int byte = read();
    return byte < 0 ? byte : (opened->at--, byte);
  }
  // A stream would wait for its time-out at the end.
  size_t readBytes(void *into, size_t room) { return read(into, room); }
  String readStringUntil(int last) {
    String text;
    for (int byte; (byte = read()) >= 0 && byte != last;) text += char(byte);
    return text;
  }
  String readString() { return readStringUntil(-1); }

  size_t write(const uint8_t *bytes, size_t count) override {
    if (!opened || !opened->writes || !opened->changed) return 0;
    if (opened->at + count > size()) opened->changed->resize(opened->at + count);
    memcpy(opened->changed->data() + opened->at, bytes, count);
    return opened->at += count, count;
  }
  size_t write(uint8_t byte) override { return write(&byte, 1); }
  using Print::write;

  // Lists what `storage` holds, in the order of the names.
  File openNextFile(const char *mode = FILE_READ) {
    for (char name[256]; opened && spintwin_folder_entry(path(), opened->entry++, name, sizeof name);) {
      const String next = (opened->path == "/" ? String() : opened->path) + "/" + name;
      if (sizeOf(next) != SPINTWIN_NO_FILE) return File(next, mode);
    }
    return File();
  }
  void rewindDirectory() { if (opened) opened->entry = 0; }

 private:
  // Copies of a File share their place in it.
  struct Opened {
    String path;
    SpintwinBytes *changed;
    bool writes;
    size_t at;
    int entry, users;
  };
  Opened *opened = nullptr;
};

// How the RP2040's core lists a folder.
struct Dir {
  File folder, entry;
  bool next() { return entry = folder.openNextFile(); }
  String fileName() const { return entry.name(); }
  size_t fileSize() const { return entry.size(); }
  bool isDirectory() const { return entry.isDirectory(); }
  bool isFile() const { return entry.isFile(); }
  File openFile(const char *mode) const { return File(entry.path(), mode); }
};

class FS {
 public:
  SPINTWIN_STANDS_IN("Files come from \"storage\" and take no time to read, which on a real card or flash they do. Nothing is written to that folder.")
  File open(const String &path, const char *mode = FILE_READ, bool = false) { return note(), File(absolute(path), mode); }
  Dir openDir(const String &path) { return {open(path), File()}; }
  bool exists(const String &path) { return sizeOf(absolute(path)) != SPINTWIN_NO_FILE; }
  bool remove(const String &path) { return exists(path) && (setBytes(absolute(path), nullptr), true); }
  bool rename(const String &from, const String &to) {
    if (!exists(from)) return false;
    open(from, "a");
    if (const Change *change = changeOf(absolute(from))) setBytes(absolute(to), change->bytes);
    return remove(from);
  }
  SPINTWIN_INERT(bool, begin, true)
  SPINTWIN_INERT(void, end)
  SPINTWIN_INERT(bool, format, true)
  SPINTWIN_INERT(bool, mkdir, true)
  SPINTWIN_INERT(bool, rmdir, true)
  SPINTWIN_INERT(bool, setPins, true)
  SPINTWIN_INERT(uint8_t, cardType, 3)
  SPINTWIN_INERT(uint64_t, cardSize, 1ull << 32)
  SPINTWIN_INERT(size_t, totalBytes, 1 << 24)
  SPINTWIN_INERT(size_t, usedBytes, 0)
  SPINTWIN_INERT(uint64_t, totalSize, 1ull << 32)
  SPINTWIN_INERT(uint64_t, usedSize, 0)
  SPINTWIN_INERT(bool, mediaPresent, true)
};
}  // namespace fs

using fs::Dir;
using fs::File;
using fs::FS;
using fs::SeekCur;
using fs::SeekEnd;
using fs::SeekSet;
