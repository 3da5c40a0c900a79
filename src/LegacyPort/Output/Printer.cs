using System.Globalization;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text;
using LegacyPort.Runtimes;

namespace LegacyPort.Output;

/// <summary>
/// Stands for a C <c>FILE</c> in text mode. In an interpolated string a double prints as <c>%f</c> and an int
/// as <c>%d</c>. The stream stays the caller's to close.
/// </summary>
/// <param name="stream">Where the bytes go; null discards them unformatted.</param>
/// <param name="name">What an error message calls the stream.</param>
/// <param name="runtime">Decides the digits and the line ending.</param>
/// <param name="flushEachPrint">For a terminal, where progress should show at once.</param>
internal sealed class Printer(Stream? stream, string name, CRuntime runtime, bool flushEachPrint = false)
{
    private const int BufferSize = 1 << 16;

    private readonly byte[] buffer = new byte[stream is null ? 0 : BufferSize];
    private int length;

    public static Printer Silent { get; } = new(null, "", CRuntime.Reference);

    private bool IsSilent => stream is null;

    public void Print(string text)
    {
        if (!IsSilent)
        {
            Append(text);
            EndPrint();
        }
    }

    public void Print([InterpolatedStringHandlerArgument("")] Format format)
    {
        if (format.IsEnabled)
        {
            EndPrint();
        }
    }

    /// <summary>Prints each value followed by the separator, of up to four characters and no line break.</summary>
    public void PrintEach(ReadOnlySpan<double> values, string separator)
    {
        if (IsSilent)
        {
            return;
        }

        // This loop writes nearly all the output, so it stores the separator in one move.
        Span<byte> padded = stackalloc byte[sizeof(uint)];
        Encoding.ASCII.GetBytes(separator, padded);
        uint packed = MemoryMarshal.Read<uint>(padded);
        foreach (double value in values)
        {
            MakeRoom(FixedPoint.MaxLength + sizeof(uint));
            Span<byte> free = buffer.AsSpan(length, FixedPoint.MaxLength + sizeof(uint));
            int used = runtime.WriteFixed(value, free);
            MemoryMarshal.Write(free[used..], in packed);
            length += used + separator.Length;
        }

        EndPrint();
    }

    /// <exception cref="OutputException">The stream refused the bytes.</exception>
    public void Flush()
    {
        if (length == 0)
        {
            return;
        }

        // Emptied first, so that a write that failed halfway is never repeated.
        int count = length;
        length = 0;
        try
        {
            stream!.Write(buffer, 0, count);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new OutputException(name, error.Message);
        }
        catch (ArgumentOutOfRangeException)
        {
            // How .NET reports EFBIG.
            throw new OutputException(name, "the file has reached the largest size allowed");
        }
    }

    private void EndPrint()
    {
        if (flushEachPrint)
        {
            Flush();
        }
    }

    private void MakeRoom(int count)
    {
        if (length + count > BufferSize)
        {
            Flush();
        }
    }

    private void Append(string text)
    {
        MakeRoom(2 * text.Length);
        foreach (char character in text)
        {
            if (character == '\n' && runtime.EndsLinesWithCrLf)
            {
                buffer[length++] = (byte)'\r';
            }

            buffer[length++] = (byte)character;
        }
    }

    private void Append(double value) => length += runtime.WriteFixed(value, buffer.AsSpan(length));

    /// <summary>Writes an interpolated string straight into the buffer. A silent printer skips its arguments.</summary>
    [InterpolatedStringHandler]
    internal readonly ref struct Format
    {
        private readonly Printer printer;

        public Format(int literalLength, int formattedCount, Printer printer, out bool enabled)
        {
            this.printer = printer;
            enabled = IsEnabled;
            if (enabled)
            {
                printer.MakeRoom((2 * literalLength) + (formattedCount * FixedPoint.MaxLength));
            }
        }

        public bool IsEnabled => !printer.IsSilent;

        public void AppendLiteral(string text) => printer.Append(text);

        public void AppendFormatted(double value) => printer.Append(value);

        public void AppendFormatted(int value)
        {
            Span<byte> free = printer.buffer.AsSpan(printer.length);
            value.TryFormat(free, out int written, default, CultureInfo.InvariantCulture);
            printer.length += written;
        }
    }
}
