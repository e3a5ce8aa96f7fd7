#include "code/text.h"

#include <string.h>

#include "code/ascii.h"
#include "code/latin.h"

enum { END_OF_FILE_MARK = 0x1A, BYTE_ORDER_MARK = 0xFEFF, FIRST_ACCENTED_LETTER = 0xC0 };

/* Windows-1252 differs from the first 256 characters of Unicode only from 0x80 to 0x9F. */
static uint32_t from_windows_1252(uint8_t byte)
{
    static const uint16_t differing[] = {
        0x20AC, 0xFFFD, 0x201A, 0x0192, 0x201E, 0x2026, 0x2020, 0x2021, 0x02C6, 0x2030, 0x0160,
        0x2039, 0x0152, 0xFFFD, 0x017D, 0xFFFD, 0xFFFD, 0x2018, 0x2019, 0x201C, 0x201D, 0x2022,
        0x2013, 0x2014, 0x02DC, 0x2122, 0x0161, 0x203A, 0x0153, 0xFFFD, 0x017E, 0x0178};
    return byte >= 0x80 && byte < 0xA0 ? differing[byte - 0x80] : byte;
}

static bool is_line_end(uint32_t c)
{
    return (c >= '\n' && c <= '\r') || c == 0x85 || c == 0x2028 || c == 0x2029;
}

static bool is_space(uint32_t c)
{
    return c == '\t' || c == 0xA0 || (c >= 0x2000 && c <= 0x200A) || c == 0x202F || c == 0x205F ||
           c == 0x3000;
}

static bool is_invisible(uint32_t c)
{
    return c == 0 || c == END_OF_FILE_MARK || c == 0xAD || (c >= 0x200B && c <= 0x200F) ||
           c == 0x2060 || (c >= 0xFE00 && c <= 0xFE0F) || c == BYTE_ORDER_MARK;
}

static void emit(text_decoder *decoder, uint32_t character, text_characters *out)
{
    if (is_invisible(character))
        return;
    decoder->in_word = ascii_is_letter(character);
    if (decoder->verbatim && (character == '\r' || character == '\n')) {
        out->at[out->count++] = character;
        return;
    }
    /* A second CR is a blank line, unless LF follows it: the next character tells which. */
    if (decoder->returns > 1 && character != '\n')
        out->at[out->count++] = '\n';
    const bool belongs_to_return = decoder->returns && (character == '\n' || character == '\r');
    decoder->returns = character != '\r' ? 0 : decoder->returns ? 2 : 1;
    if (!belongs_to_return)
        out->at[out->count++] = is_line_end(character) ? '\n'
                                : is_space(character)  ? ' '
                                                       : character;
}

static void emit_code_page(text_decoder *decoder, uint8_t byte, text_characters *out)
{
    emit(decoder, decoder->is_foreign ? UNICODE_UNREADABLE : from_windows_1252(byte), out);
    decoder->in_word = byte >= FIRST_ACCENTED_LETTER;
}

/* One accented letter is a word in many Western languages; two or more seldom are. */
static void release_opening(text_decoder *decoder, bool is_whole_word, text_characters *out)
{
    const unsigned count = decoder->opening_count;
    if (count == TEXT_FOREIGN_RUN || (is_whole_word && count > 1))
        decoder->is_foreign = true;
    for (unsigned i = 0; i < count; i++)
        emit_code_page(decoder, decoder->opening[i], out);
    decoder->opening_count = 0;
}

static void take_code_page(text_decoder *decoder, uint8_t byte, text_characters *out)
{
    if (byte < FIRST_ACCENTED_LETTER || decoder->in_word) {
        release_opening(decoder, true, out);
        emit_code_page(decoder, byte, out);
        return;
    }
    decoder->opening[decoder->opening_count++] = byte;
    if (decoder->opening_count == TEXT_FOREIGN_RUN)
        release_opening(decoder, false, out);
}

/* Bytes that began like UTF-8, but did not complete a character, are read in the code page. */
static void release_held_bytes(text_decoder *decoder, text_characters *out)
{
    for (unsigned i = 0; i < decoder->utf8.count; i++)
        take_code_page(decoder, decoder->utf8.held[i], out);
    decoder->utf8.count = 0;
}

static void take_byte(text_decoder *decoder, uint8_t byte, text_characters *out)
{
    if (!utf8_continues(&decoder->utf8, byte))
        release_held_bytes(decoder, out);
    uint32_t character = 0;
    const utf8_result result = utf8_decode(&decoder->utf8, byte, &character);
    if (result == UTF8_INVALID) {
        take_code_page(decoder, byte, out);
    } else if (result == UTF8_WHOLE) {
        release_opening(decoder, !ascii_is_letter(character), out);
        emit(decoder, character, out);
    }
}

static void take_utf16(text_decoder *decoder, uint32_t unit, text_characters *out)
{
    const bool is_high = unit >= 0xD800 && unit < 0xDC00;
    const bool is_low = unit >= 0xDC00 && unit < 0xE000;
    const uint32_t high = decoder->high_surrogate;
    decoder->high_surrogate = is_high ? unit : 0;
    if (high && is_low) {
        emit(decoder, 0x10000 + ((high & 0x3FF) << 10 | (unit & 0x3FF)), out);
        return;
    }
    if (high || is_low)
        emit(decoder, UNICODE_UNREADABLE, out);
    if (!is_high && !is_low)
        emit(decoder, unit, out);
}

/* UTF-16 shows in the first two bytes: as a byte-order mark, or as the zero half of a letter. */
static void take_second_byte(text_decoder *decoder, uint8_t second, text_characters *out)
{
    const uint8_t first = decoder->last_byte;
    if (first == 0 || (first == 0xFE && second == 0xFF)) {
        decoder->encoding = TEXT_UTF16_BE;
        take_utf16(decoder, (uint32_t)first << 8 | second, out);
    } else if (first == 0xFF && second == 0xFE) {
        decoder->encoding = TEXT_UTF16_LE;
    } else {
        if (first >= 0xFE)
            take_byte(decoder, first, out);
        take_byte(decoder, second, out);
        if (second == 0)
            decoder->encoding = TEXT_UTF16_LE;
    }
}

text_characters text_decode(text_decoder *decoder, uint8_t byte)
{
    text_characters out = {0};
    const uint64_t place = decoder->byte_count++;
    const uint32_t last = decoder->last_byte;
    if (place == 1)
        take_second_byte(decoder, byte, &out);
    else if (decoder->encoding == TEXT_BYTES && (place > 0 || byte < 0xFE))
        take_byte(decoder, byte, &out);
    else if (place % 2)
        take_utf16(decoder,
                   decoder->encoding == TEXT_UTF16_LE ? (uint32_t)byte << 8 | last
                                                      : last << 8 | byte,
                   &out);
    decoder->last_byte = byte;
    return out;
}

bool text_is_held(const text_decoder *decoder)
{
    return decoder->utf8.count > 0 || decoder->opening_count > 0;
}

text_characters text_decode_end(text_decoder *decoder)
{
    text_characters out = {0};
    if (decoder->byte_count == 1 && decoder->last_byte >= 0xFE)
        take_byte(decoder, decoder->last_byte, &out);
    release_held_bytes(decoder, &out);
    release_opening(decoder, true, &out);
    if (decoder->encoding != TEXT_BYTES && (decoder->byte_count % 2 || decoder->high_surrogate))
        emit(decoder, UNICODE_UNREADABLE, &out);
    if (decoder->returns > 1)
        out.at[out.count++] = '\n';
    *decoder = (text_decoder){.verbatim = decoder->verbatim};
    return out;
}

static size_t append(uint32_t character, char *utf8, size_t length, size_t room)
{
    char bytes[UTF8_MAX_BYTES];
    const size_t count = character ? utf8_encode(character, bytes) : 0;
    if (length + count < room) {
        memcpy(utf8 + length, bytes, count);
        utf8[length + count] = '\0';
    }
    return length + count;
}

size_t text_to_utf8(const void *bytes, size_t count, char *utf8, size_t room)
{
    text_decoder decoder = {0};
    size_t length = 0;
    uint32_t held = 0; /* the last character, which a combining accent may yet follow */
    for (size_t i = 0; i <= count; i++) {
        const text_characters next = i < count ? text_decode(&decoder, ((const uint8_t *)bytes)[i])
                                               : text_decode_end(&decoder);
        for (size_t k = 0; k < next.count; k++) {
            const uint32_t composed = latin_compose(held, next.at[k]);
            if (!composed)
                length = append(held, utf8, length, room);
            held = composed ? composed : next.at[k];
        }
    }
    return append(held, utf8, length, room);
}

uint64_t text_foreign_line(const void *bytes, size_t count)
{
    text_decoder decoder = {0};
    uint64_t line = 1;
    for (size_t i = 0; i < count; i++) {
        const text_characters next = text_decode(&decoder, ((const uint8_t *)bytes)[i]);
        if (decoder.is_foreign)
            return line;
        for (size_t k = 0; k < next.count; k++)
            line += next.at[k] == '\n';
    }
    /* The last word may still be held, with its last letter taken for the start of UTF-8. */
    return decoder.opening_count + (decoder.utf8.count > 0) > 1 ? line : 0;
}

bool is_in_escape_sequence(escape_state *state, uint32_t character)
{
    const bool opens = *state == ESCAPE_SEEN && character == '[';
    const bool within = *state == ESCAPE_OPEN && character >= ' ' && character <= '~';
    *state = opens || (within && character < '@') ? ESCAPE_OPEN
             : character == ASCII_ESCAPE          ? ESCAPE_SEEN
                                                  : ESCAPE_NONE;
    return opens || within;
}
