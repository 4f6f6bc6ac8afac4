static inline unsigned {{ stem }}_bit(const uint8_t *word, size_t index)
{
    return ((unsigned)word[index / 8] >> (index % 8)) & 1u;
}

// Adds `bit`, which is 0 or 1, to a bit of `word`.
static inline void {{ stem }}_add_bit(uint8_t *word, size_t index, unsigned bit)
{
    word[index / 8] = (uint8_t)(word[index / 8] ^ (bit << (index % 8)));
}
