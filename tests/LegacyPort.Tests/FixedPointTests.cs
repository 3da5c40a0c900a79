using System.Globalization;
using System.Text;
using LegacyPort.Runtimes;

namespace LegacyPort.Tests;

internal sealed class FixedPointTests
{
    [TestCase(0.0078125, ExpectedResult = "0.007812")]
    [TestCase(0.0234375, ExpectedResult = "0.023438")]
    [TestCase(-1e-9, ExpectedResult = "-0.000000")]
    [TestCase(9.9999996, ExpectedResult = "10.000000")]
    [TestCase(double.NegativeInfinity, ExpectedResult = "-inf")]
    public string Formats(double value)
    {
        Span<byte> bytes = stackalloc byte[FixedPoint.MaxLength];
        return Encoding.ASCII.GetString(bytes[..FixedPoint.Write(value, bytes)]);
    }

    [Test]
    public void AgreesWithF6OnAnyBitsTiesAndNearTies()
    {
        var random = new Random(1);
        var values = Enumerable.Range(0, 40_000).SelectMany(_ => new[]
        {
            BitConverter.Int64BitsToDouble(random.NextInt64(long.MinValue, long.MaxValue)),
            Math.ScaleB(random.NextDouble() - 0.5, random.Next(-30, 70)),
            ((2.0 * random.Next()) + 1) / 128,
            (random.Next(2_000_000) + 0.5) / 1e6,
        });
        var wrong = values
            .SelectMany(value => new[] { value, Math.BitIncrement(value), Math.BitDecrement(value) })
            .Append(double.MinValue)
            .Where(double.IsFinite)
            .Where(value => Formats(value) != value.ToString("F6", CultureInfo.InvariantCulture));
        Assert.That(wrong, Is.Empty);
    }
}
