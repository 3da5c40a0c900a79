using System.Text;
using System.Text.Unicode;

namespace LegacyPort.Input;

/// <summary>Decodes a text file as editors save it: UTF-8, UTF-16 or UTF-32 by its mark, else by its bytes.</summary>
internal static class TextDecoder
{
    private const int GreekCodePage = 1253;

    /// <returns>The text without its byte-order mark. Line endings stay as they are.</returns>
    public static string Decode(ReadOnlySpan<byte> bytes) => Detect(bytes).GetString(bytes).TrimStart('\uFEFF');

    private static Encoding Detect(ReadOnlySpan<byte> bytes) => bytes switch
    {
        [0xEF, 0xBB, 0xBF, ..] => Encoding.UTF8,
        [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
        [0, 0, 0xFE, 0xFF, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: false),
        [0xFF, 0xFE, ..] => Encoding.Unicode,
        [0xFE, 0xFF, ..] => Encoding.BigEndianUnicode,
        _ => DetectUnmarkedUtf16(bytes)
            ?? (Utf8.IsValid(bytes) ? Encoding.UTF8 : CodePagesEncodingProvider.Instance.GetEncoding(GreekCodePage)!),
    };

    /// <summary>In UTF-16 every ASCII character has a zero byte, and always on the same side.</summary>
    private static Encoding? DetectUnmarkedUtf16(ReadOnlySpan<byte> bytes)
    {
        // Zeros at the end may be padding.
        bytes = bytes.TrimEnd((byte)0);
        int lean = 0;
        for (int i = 0; i < bytes.Length; i++)
        {
            if (bytes[i] == 0)
            {
                lean += i % 2 == 1 ? 1 : -1;
            }
        }

        return lean switch
        {
            > 1 => Encoding.Unicode,
            < -1 => Encoding.BigEndianUnicode,
            _ => null,
        };
    }
}
