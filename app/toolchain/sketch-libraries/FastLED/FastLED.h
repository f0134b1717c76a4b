// Written to the public interface of FastLED 3.6, whose bytes it sends.
#pragma once
#define FASTLED_VERSION 3006000
#define GET_MILLIS millis
#define FASTLED_USING_NAMESPACE
#define FASTLED_NAMESPACE_BEGIN
#define FASTLED_NAMESPACE_END

#include "fastled_noise.h"
#include "fastled_palettes.h"
#include "fastled_sets.h"
#include "fastled_show.h"
#include "fastled_waves.h"
