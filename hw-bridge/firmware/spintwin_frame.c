#include "spintwin_frame.h"

/* CRC-16/CCITT-FALSE, a byte at a time with no table. */
uint16_t spintwin_crc(const uint8_t *bytes, uint16_t length) {
  uint16_t crc = 0xffff;
  while (length--) {
    uint16_t x = (uint8_t)(crc >> 8) ^ *bytes++;
    x ^= x >> 4;
    crc = (uint16_t)((crc << 8) ^ (x << 12) ^ (x << 5) ^ x);
  }
  return crc;
}

void spintwin_encode(uint8_t *body, uint8_t payload_length, void (*send)(uint8_t byte)) {
  uint8_t length = payload_length + 2;
  uint16_t crc = spintwin_crc(body, length);
  body[length++] = (uint8_t)crc;
  body[length++] = (uint8_t)(crc >> 8);

  send(0);
  for (uint8_t from = 0; from <= length; from++) {
    uint8_t to = from;
    while (to < length && body[to] != 0) to++;
    send(to - from + 1);
    while (from < to) send(body[from++]);
  }
  send(0);
}

int spintwin_decode(spintwin_decoder *decoder, uint8_t byte) {
  uint8_t *body = decoder->body;
  uint8_t filled = decoder->filled;
  if (byte != 0) {
    if (filled < sizeof decoder->body) body[filled] = byte;
    /* One past the size marks a run that is too long. */
    if (filled <= sizeof decoder->body) decoder->filled++;
    return SPINTWIN_PENDING;
  }
  decoder->filled = 0;
  if (filled == 0) return SPINTWIN_PENDING;
  if (filled < 5 || filled > sizeof decoder->body) return SPINTWIN_DAMAGED;

  /* In place: each byte moves down by one, and each code byte but the first becomes a zero. */
  uint16_t code_at = body[0];
  for (uint8_t i = 1; i < filled; i++) {
    uint8_t is_code = i == code_at;
    if (is_code) code_at += body[i];
    body[i - 1] = is_code ? 0 : body[i];
  }
  uint8_t length = filled - 3;
  uint16_t crc = body[length] | (uint16_t)body[length + 1] << 8;
  return code_at == filled && crc == spintwin_crc(body, length) ? length - 2 : SPINTWIN_DAMAGED;
}
