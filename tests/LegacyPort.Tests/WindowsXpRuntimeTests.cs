using System.Globalization;
using System.Text;
using LegacyPort.Runtimes;
using Microsoft.Extensions.Configuration;

namespace LegacyPort.Tests;

internal sealed class WindowsXpRuntimeTests
{
    /// <summary>
    /// Written by the C model's pow and %f: random bits, ties and near ties, and neighbours of the places where
    /// the logarithm changes binade or rounds to another whole number.
    /// </summary>
    private static readonly (double X, double Square, string Printed)[] Recorded =
    [
        .. from line in File.ReadLines(Repository.Fixture("windows-xp", "runtime.csv")).Skip(1)
           let cells = line.Split(',')
           select (Parse(cells[0]), Parse(cells[1]), cells[2]),
    ];

    [Test]
    public void SquaresAsTheModelDoes()
    {
        Assert.That(Recorded.Where(row => CRuntime.WindowsXp.Square(row.X) != row.Square), Is.Empty);
        Assert.That(Recorded.Count(row => row.X * row.X != row.Square), Is.GreaterThan(100));
    }

    [Test]
    public void PrintsAsTheModelDoes() => Assert.That(Recorded.Where(row => Prints(row.X) != row.Printed), Is.Empty);

    [TestCase(0.0078125, ExpectedResult = "0.007813")]
    [TestCase(1e23, ExpectedResult = "99999999999999992000000.000000")]
    [TestCase(double.PositiveInfinity, ExpectedResult = "1.#INF00")]
    [TestCase(double.NegativeInfinity, ExpectedResult = "-1.#INF00")]
    public string Prints(double value)
    {
        Span<byte> bytes = stackalloc byte[FixedPoint.MaxLength];
        return Encoding.ASCII.GetString(bytes[..CRuntime.WindowsXp.WriteFixed(value, bytes)]);
    }

    [TestCase(-1, ExpectedResult = "-1.#IND00")]
    [TestCase(1, ExpectedResult = "1.#QNAN0")]
    public string NamesANaNByItsSign(double sign) => Prints(Math.CopySign(double.NaN, sign));

    [Test]
    public void TheVariableChoosesItAndEveryLineEndsInCrLf()
    {
        using var folder = new TemporaryFolder();
        IConfiguration variables = new ConfigurationBuilder()
            .AddInMemoryCollection(new Dictionary<string, string?> { ["RUNTIME"] = "windows-xp" })
            .Build();
        var run = NeuronRun.In(folder, NeuronRun.Dfp, "", around => around with { Variables = variables });
        string[] texts = [run.Output, .. Directory.GetFiles(folder.Path, "DFP*").Select(File.ReadAllText)];
        Assert.That(texts, Has.Length.EqualTo(3).And.All.EndsWith("\r\n").And.None.Match("(?<!\r)\n"));
    }

    [Test]
    public void ItsClockRunsWhileTheProgramWaits()
    {
        Func<double> clock = CRuntime.WindowsXp.StartClock();
        Thread.Sleep(50);
        Assert.That(clock(), Is.GreaterThan(0.04));
    }

    private static double Parse(string text) =>
        text == "inf" ? double.PositiveInfinity : double.Parse(text, CultureInfo.InvariantCulture);
}
