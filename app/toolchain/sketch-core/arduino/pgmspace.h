// These chips read flash like any memory.
#pragma once
#include <stdint.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

#define PROGMEM
#define PGM_P const char *
#define PGM_VOID_P const void *
#define PSTR(text) (text)

typedef char prog_char;
typedef unsigned char prog_uchar;
typedef uint8_t prog_uint8_t;
typedef uint16_t prog_uint16_t;
typedef uint32_t prog_uint32_t;

typedef uint16_t __attribute__((aligned(1), may_alias)) spintwin_any_word;
typedef uint32_t __attribute__((aligned(1), may_alias)) spintwin_any_dword;
typedef float __attribute__((aligned(1), may_alias)) spintwin_any_float;

#define pgm_read_byte(address) (*(const uint8_t *)(address))
#define pgm_read_word(address) (*(const spintwin_any_word *)(address))
#define pgm_read_dword(address) (*(const spintwin_any_dword *)(address))
#define pgm_read_float(address) (*(const spintwin_any_float *)(address))
#define pgm_read_ptr(address) ((void *)pgm_read_dword(address))
#define pgm_read_byte_near pgm_read_byte
#define pgm_read_word_near pgm_read_word
#define pgm_read_dword_near pgm_read_dword
#define pgm_read_float_near pgm_read_float
#define pgm_read_ptr_near pgm_read_ptr
#define pgm_read_byte_far pgm_read_byte
#define pgm_read_word_far pgm_read_word
#define pgm_read_dword_far pgm_read_dword
#define pgm_get_far_address(variable) ((uint32_t)&(variable))

#define memcmp_P memcmp
#define memchr_P memchr
#define memcpy_P memcpy
#define printf_P printf
#define snprintf_P snprintf
#define sprintf_P sprintf
#define strcasecmp_P strcasecmp
#define strcat_P strcat
#define strchr_P strchr
#define strcmp_P strcmp
#define strcpy_P strcpy
#define strlcpy_P strlcpy
#define strlen_P strlen
#define strncasecmp_P strncasecmp
#define strncat_P strncat
#define strncmp_P strncmp
#define strncpy_P strncpy
#define strstr_P strstr
#define vsnprintf_P vsnprintf
#define vsprintf_P vsprintf
