// SdFat's calls for reading and writing files, on the scenario's `storage`.
#pragma once
#include <FS.h>
#include <SPI.h>
#include <fcntl.h>

#define O_READ O_RDONLY
#define O_WRITE O_WRONLY
#define O_AT_END O_APPEND
#define SD_SCK_MHZ(MHZ) (1000000UL * (MHZ))
#define SD_SCK_HZ(HZ) (HZ)
#define SPI_FULL_SPEED SD_SCK_MHZ(50)
#define SPI_HALF_SPEED SD_SCK_MHZ(4)
enum { SHARED_SPI, DEDICATED_SPI, FIFO_SDIO = 0, DMA_SDIO };

struct SdSpiConfig {
  SPINTWIN_ANY_CONSTRUCTOR(SdSpiConfig)
};
using SdioConfig = SdSpiConfig;

class FsFile : public fs::File {
 public:
  FsFile(const File &file = File()) : File(file) {}
  FsFile(const String &path, int flags) { open(path, flags); }

  bool open(const String &path, int flags = O_RDONLY) {
    const bool writes = flags & O_WRONLY, exists = fs::FS().exists(path);
    if (writes && !exists && !(flags & O_CREAT)) return *this = File(), false;
    return open(path, !writes ? "r" : flags & O_TRUNC || !exists ? "w" : flags & O_APPEND ? "a" : "r+");
  }
  bool open(const String &path, const char *mode) { return *this = fs::FS().open(path, mode), isOpen(); }
  bool openNext(File *folder, int = O_RDONLY) { return *this = folder->openNextFile(), isOpen(); }
  bool isOpen() const { return *this; }
  bool isDir() const { return isDirectory(); }
  bool isHidden() const { return false; }
  size_t getName(char *into, size_t room) const { return min(strlcpy(into, name(), room), room - 1); }
  size_t printName(Print *out) const { return out->print(name()); }
  Size fileSize() const { return size(); }
  Size curPosition() const { return position(); }
  bool seekSet(uint32_t at) { return seek(at); }
  bool seekCur(int32_t by) { return seek(by, SeekCur); }
  bool seekEnd(int32_t by = 0) { return seek(by, SeekEnd); }
  void rewind() { seek(0), rewindDirectory(); }
  bool sync() { return true; }
  size_t write(const void *bytes, size_t count) { return File::write((const uint8_t *)bytes, count); }
  using File::write;
};
using File32 = FsFile;
using ExFile = FsFile;
using SdFile = FsFile;

class SdFat : public fs::FS {
 public:
  template <class Mode = int>
  FsFile open(const String &path, Mode mode = O_RDONLY) {
    FsFile file;
    return file.open(path, mode), file;
  }
  SPINTWIN_INERT(void, initErrorHalt)
  SPINTWIN_INERT(void, errorHalt)
};
using SdFat32 = SdFat;
using SdExFat = SdFat;
using SdFs = SdFat;
