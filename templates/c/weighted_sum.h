// A block is the message, then X, then Y, each with its high byte first.
#define {{ upper }}_DATA_BYTES {{ bytes }}
#define {{ upper }}_CODE_BYTES {{ bytes + 4 }}

{% include "c/status.h" %}

// The number at `position` of `block`, from 1: the bytes, then X and Y.
static inline int32_t {{ name }}_number(const uint8_t *block, int32_t position)
{
    if (position <= {{ upper }}_DATA_BYTES) return block[position - 1];
    const uint8_t *pair = block + {{ upper }}_DATA_BYTES + 2 * (position - {{ upper }}_DATA_BYTES - 1);
    return ((int32_t)(pair[0] ^ 0x80) - 0x80) * 256 + pair[1];
}

// Stores a number, and says whether it fits. If not, `block` stays as it is.
static inline bool {{ name }}_store(uint8_t *block, int32_t position, int32_t number)
{
    if (position <= {{ upper }}_DATA_BYTES) {
        if (number < 0 || number > 255) return false;
        block[position - 1] = (uint8_t)number;
    } else {
        uint8_t *pair = block + {{ upper }}_DATA_BYTES + 2 * (position - {{ upper }}_DATA_BYTES - 1);
        if (number < -32768 || number > 32767) return false;
        pair[0] = (uint8_t)((uint32_t)number >> 8);
        pair[1] = (uint8_t)number;
    }
    return true;
}

// Gives the plain and the weighted sum of `block`. Both are zero for a codeword.
static inline void {{ name }}_sums(const uint8_t block[{{ upper }}_CODE_BYTES], int32_t *plain, int32_t *weighted)
{
    *plain = *weighted = 0;
    for (int32_t position = 1; position <= {{ upper }}_DATA_BYTES + 2; position++) {
        *plain += {{ name }}_number(block, position);
        *weighted += position * {{ name }}_number(block, position);
    }
}

// Gives the block of `message`, which may lie at the start of `block`.
static inline void {{ name }}_encode_bytes(
    const uint8_t message[{{ upper }}_DATA_BYTES], uint8_t block[{{ upper }}_CODE_BYTES])
{
    int32_t x = 0, y = 0;
    for (int32_t i = 0; i < {{ upper }}_DATA_BYTES; i++) {
        x -= ({{ upper }}_DATA_BYTES + 1 - i) * message[i];
        y += ({{ upper }}_DATA_BYTES - i) * message[i];
        block[i] = message[i];
    }
    {{ name }}_store(block, {{ upper }}_DATA_BYTES + 1, x);
    {{ name }}_store(block, {{ upper }}_DATA_BYTES + 2, y);
}

// Mends `block` in place. The plain sum is the error, and the weighted sum its multiple by the position.
static inline {{ name }}_status {{ name }}_correct_bytes(uint8_t block[{{ upper }}_CODE_BYTES])
{
    int32_t error, weighted;
    {{ name }}_sums(block, &error, &weighted);
    if (error == 0 && weighted == 0) return {{ upper }}_STATUS_OK;
    if (error == 0 || weighted % error != 0) return {{ upper }}_STATUS_UNCORRECTABLE;
    const int32_t position = weighted / error;
    if (position < 1 || position > {{ upper }}_DATA_BYTES + 2) return {{ upper }}_STATUS_UNCORRECTABLE;
    const bool fits = {{ name }}_store(block, position, {{ name }}_number(block, position) - error);
    return fits ? {{ upper }}_STATUS_CORRECTED : {{ upper }}_STATUS_UNCORRECTABLE;
}
