#include "font/lookalikes.h"

#include <uchar.h>
#include <utf8proc.h>

#include "base/macro.h"

/* Both tables are groups parted by spaces. A group's first character stands for the others.
 * clang-format cannot measure emoji, and would break the lines anew on each run. */

// clang-format off
static const char32_t lookalikes[] =
    /* Greek and Cyrillic */
    U"AΑА BΒВ CС EΕЕ HΗН IΙІӀ JЈ KΚК MΜМ NΝ OΟО PΡР SЅ TΤТ XΧХ YΥҮ ZΖ "
    U"aаɑ cс eе hһ iі jј oοо pр sѕ xх yу ÈЀ ËЁ ÏΪЇ ŸΫ èѐ ëё ïї óό ħћ ĸκк "
    U"ΓГ ΠП∏ ΦФ Δ∆ Θϴ Σ∑ Ω\u2126 θϑ φϕ µμ "
    /* Latin */
    U"ÐĐ ŞȘ şș ŢȚ ţț Ø∅⌀ "
    /* Punctuation */
    U"'’′ʼ \"″ ,‚ -‐‑‒–—―−─━➖ +➕ /⁄∕ |│┃∣ *∗✱ !❗❕ ?❓❔ ·・･∙⋅ °˚゜ﾟ ゛ﾞ …⋯ ~∼〜 ¥￥ ≡☰ "
    /* Arrows and shapes */
    U"←⬅⟵ ↑⬆ →➡➔➜⟶ ↓⬇ ↲↵⏎↩ ↻⟳🔄🔁🔃♻ ▲▴🔺🔼 ▼▾🔻🔽 ▶► ◀◄ ▎▏ ▋▌ ▊▉ "
    U"■⏹◼⬛▪ □☐◻⬜ ●⏺⬤⚫🔴 ○◯⚪⭕◦ ◆♦🔶🔷 "
    /* Emoji */
    U"♥❤💙💚💛💜🧡🖤💖💕 ♡🤍 ★☆⭐🌟✨🎉 ✓✔✅🟢 ✗✘✕✖❌❎⛔🚫🛑 "
    U"⚠🚨🟡🟠 ⚡🌩⛈ ♪🎵 ♬♫🎶 ⌂🏠🏡 "
    U"☺☻🙂😀😃😄😁😊😉😂😎 ☹🙁😞😟😢😭😠😡 ✉📧📨📩📫📬💬 "
    U"⌛⏳ ⏰⌚⏱⏲🕐🕒 ⚙🔧🛠 ⚑🚩🏁 ☀🌞🌤 "
    U"☁⛅🌥 ☂☔🌧🌦 ❄🌨 ☾🌙 ☎📞📱 🔔🛎 🔒🔐 🔑🗝 💧💦 🖧🌐 "
    U"💾💿💽 💻🖥 🔊🔈🔉📢 👤🧑👨👩👥 📅📆🗓";

static const char32_t transliterations[] =
    /* Latin letters that have no decomposition */
    U"AÆ DÐ HĦ JĲ LĿŁ NŊ OØŒ PÞ Sẞ TŦ aæ dðđ fƒ hħ iı jĳ kĸ lŀł nŋŉ oøœ pþ sß tŧ "
    /* Greek and Cyrillic */
    U"BБ CЦЧЋ DΔДЂЏ EЭЄ FΦ GΓҐ IИ JЙ LΛЛЉ NЊ OΩ PΠΨ SΣШЩ TΘ UУЮ XΞ YЫ ZЖЗ AЯ 'ЪЬъь "
    U"aαя bβб cцч dδдђџ eεэє fφф gγгґ iηιи jй lλлљ mм nνнњ oω pπпψ rρ sσςшщ tθτт uµυю vв xξχ yы "
    U"zζжз "
    /* Currency */
    U"$¤ c¢ B₿ E€ H₴ L£₤₺ P₧₽ R₹ S₪ T₸ W₩ Y¥ d₫ "
    /* Punctuation and mathematics */
    U"!¡‼⚠⚡🔔🔥 \"“”„゛ '‘´ ,¸、 -~¬¯ー .…·。 /\\÷ %‰¼½¾ +±†‡ <«‹≤←⇐◀◂⏪⏮↲ >»›≥→⇒▶▸⏩⏭ "
    U"=≈≡ #≠█▓▒▊▋▐▇▆▅■ |¦▎▍⏸↕ _▁▂▃ -▄↔ ^▀↑↖↗▲⏫⏏📤 v↓↘↙▼⏬√📥 x×✗☒ "
    U"[「 ]」 C©℃ F℉ N№ P¶ R® S§ o°○□♡ :░ "
    /* ASCII that some ROMs lack */
    U"S$ a@ ([{ )]} '^` -_ !| "
    /* Icons */
    U"*•●◆▣★♥♪♬☀❄☾☁☂⚙⚑⌂⌛⏰⏻☎↻✇🔑🔋🔌🌡💧💡📶🛜🖧💾💻🔲🔊👤📅🚪🔒 "
    U"+✓☑👍 -👎🔓 _🪫 =⬓ @✉ iℹ )☺ (☹";
// clang-format on

/* The head of the group that holds `character`, or 0. */
static uint32_t find_head(const char32_t *groups, uint32_t character)
{
    for (const char32_t *head = groups, *at = groups; *at; at++) {
        if (*at == ' ')
            head = at + 1;
        else if (*at == character && at != head)
            return *head;
    }
    return 0;
}

/* The first character of the decomposition, or 0 when there is none. */
static uint32_t decomposed_base(uint32_t character, utf8proc_option_t options)
{
    int32_t parts[8];
    utf8proc_ssize_t count = utf8proc_decompose_char((int32_t)character, parts, ARRAY_SIZE(parts),
                                                     UTF8PROC_DECOMPOSE | options, NULL);

    if (count < 1 || count > (utf8proc_ssize_t)ARRAY_SIZE(parts) || parts[0] == (int32_t)character)
        return 0;
    /* A ligature or a fraction cut to its first part would read as something else. */
    if (count > 1 && utf8proc_category(parts[1]) != UTF8PROC_CATEGORY_MN)
        return 0;
    return parts[0];
}

uint32_t lookalike_of(uint32_t character)
{
    if (character < 0x80)
        return character;
    if (character == U'\u00A0')
        return ' ';

    uint32_t head = find_head(lookalikes, character);
    if (!head && character >= U'！' && character <= U'ﾝ') /* full and half widths */
        head = decomposed_base(character, UTF8PROC_COMPAT);
    return head ? head : character;
}

uint32_t transliterate(uint32_t character)
{
    uint32_t plainer = find_head(transliterations, character);

    if (plainer)
        return plainer;
    if (character >= U'ぁ' && character <= U'ゖ')
        return character - U'ぁ' + U'ァ';
    if (character >= U'🇦' && character <= U'🇿') /* a country's flag */
        return U'⚑';
    plainer = decomposed_base(character, UTF8PROC_COMPAT);
    return plainer > ' ' ? plainer : '?';
}
