// Bits above a word's width are ignored.
#define {{ upper }}_DATA_BITS {{ code.data_width }}
#define {{ upper }}_SUM_BITS {{ code.width }}
{%- if integers %}

// The sum after `count` more words. A message starts from 0.
static inline {{ sum_t }} {{ name }}_update({{ sum_t }} sum, const {{ data_t }} *words, size_t count)
{
    {{ word_t }} total = sum;
    for (size_t i = 0; i < count; i++) total += words[i] & {{ data_mask }};
    return ({{ sum_t }})(total & {{ sum_mask }});
}

// The sum of `count` words.
static inline {{ sum_t }} {{ name }}_sum(const {{ data_t }} *words, size_t count)
{
    return {{ name }}_update(0, words, count);
}

// Whether the last of `count` words is the sum of those before it.
static inline bool {{ name }}_match(const {{ data_t }} *words, size_t count)
{
    return count > 0 && {{ name }}_sum(words, count - 1) == (words[count - 1] & {{ data_mask }});
}
{%- else %}

// A word or a sum is an array with its bit i in bit i % 8 of byte i / 8. Words follow each other.
#define {{ upper }}_DATA_BYTES {{ code.data_width.div_ceil(8) }}
#define {{ upper }}_SUM_BYTES {{ code.width.div_ceil(8) }}

// Byte `i` of a word of `width` bits, or 0 beyond its end.
static inline unsigned {{ name }}_byte(const uint8_t *word, size_t width, size_t i)
{
    if (8 * i >= width) return 0;
    return width - 8 * i >= 8 ? word[i] : word[i] & ((1u << (width % 8)) - 1u);
}

// Adds `count` words to `sum`. A message starts from 0.
static inline void {{ name }}_update(uint8_t sum[{{ upper }}_SUM_BYTES], const uint8_t *words, size_t count)
{
    for (; count > 0; count--, words += {{ upper }}_DATA_BYTES) {
        unsigned carry = 0;
        for (size_t i = 0; i < {{ upper }}_SUM_BYTES; i++, carry >>= 8) {
            carry += sum[i] + {{ name }}_byte(words, {{ upper }}_DATA_BITS, i);
            sum[i] = (uint8_t)carry;
            sum[i] = (uint8_t){{ name }}_byte(sum, {{ upper }}_SUM_BITS, i);
        }
    }
}

// Gives the sum of `count` words.
static inline void {{ name }}_sum(const uint8_t *words, size_t count, uint8_t sum[{{ upper }}_SUM_BYTES])
{
    for (size_t i = 0; i < {{ upper }}_SUM_BYTES; i++) sum[i] = 0;
    {{ name }}_update(sum, words, count);
}

// Whether the last of `count` words is the sum of those before it.
static inline bool {{ name }}_match(const uint8_t *words, size_t count)
{
    if (count == 0) return false;
    const uint8_t *last = words + (count - 1) * {{ upper }}_DATA_BYTES;
    uint8_t sum[{{ upper }}_SUM_BYTES];
    {{ name }}_sum(words, count - 1, sum);
    for (size_t i = 0; i < {{ upper }}_SUM_BYTES; i++) {
        if (sum[i] != {{ name }}_byte(last, {{ upper }}_DATA_BITS, i)) return false;
    }
    return true;
}
{%- endif %}
