using System.Text;
using LegacyPort.Input;

namespace LegacyPort.Tests;

internal sealed class ReaderTests
{
    private static readonly Dedomena Clean = new(LegacyFunction.Zakharov, LegacyMethod.Bfgs, 100, 0.0001)
    {
        LineSearch = LegacyLineSearch.GoldenSection,
        RestartPeriod = 5,
        LineSearchLimit = 50,
        Sigma = 0.1,
        Tau1 = 2,
        C = 0.618,
        B = 0.01,
    };

    [TestCase("z b 100 0.0001 n g 5 50 0.1 2 0.618 0.01")]
    [TestCase("\r Z \r\rB\r1e2\r1E-4\rN\rG\r+5\r50.0\r.1\r2.\r0,618\t0,01\u001a")]
    [TestCase("zb100 0.0001ng5 50 0.1 2 0.618 0.01")]
    public void SpellingsGiveTheCleanValues(string text)
    {
        Assert.That(DedomenaReader.Parse(text).Values, Is.EqualTo(Clean));
        Assert.That(DedomenaReader.Parse(text).Warnings, Is.Empty);
    }

    [Test]
    public void EncodingsGiveTheCleanValues([Values(65001, 1200, 1201, 12000, 1253)] int codePage, [Values] bool marked)
    {
        Encoding encoding = CodePagesEncodingProvider.Instance.GetEncoding(codePage) ?? Encoding.GetEncoding(codePage);
        byte[] mark = marked || codePage == 12000 ? encoding.GetPreamble() : [];
        byte[] text = encoding.GetBytes("Ζ\r\nΒ\r\n100 0,0001 Ν G 5 50 0,1 2 0,618 0,01");
        Assert.That(DedomenaReader.Read([.. mark, .. text]).Values, Is.EqualTo(Clean));
    }

    [Test]
    public Task BadInputIsExplainedAndTouchesNothing()
    {
        string?[] inputs =
        [
            null, "", "x r 5", "ν r 5", "r rprop 5", "z r 1.000 0.1 1 0", "z r 5 0.1 1,000 0", "z r 2.5",
            "z r 5 nan", "z r 5 0.1 1", "z r 0", "r r 1 0.1 1 0", "z d 1 0.1 y c 0 9 0.1 2 0.01",
            "z r 9999999999", "z r 200000000 0.1 1 0", "z d 50000 0.1 n c 0 9 0.1 2 0.01",
            "z b 40000 0.1 n c 0 9 0.1 2 0.01", "z d 5 0.1 n g 0 9 0.1 2 0.01", "z d 5 0.1 n x",
        ];
        return Snapshot.Match(string.Concat(inputs.Select(input =>
        {
            using var folder = new TemporaryFolder();
            var run = NeuronRun.In(folder, input);
            int files = Directory.GetFiles(folder.Path).Length;
            Assert.That((run.ExitCode, run.Output, files), Is.EqualTo((2, "", input is null ? 0 : 1)), input);
            return $"[{input}]\n{run.Error.ReplaceLineEndings("\n").Split('\n')[0]}\n";
        })));
    }

    [Test]
    public Task UnusualValuesAreReadWithWarnings()
    {
        DedomenaFile file = DedomenaReader.Parse("z d 5 0 n c -1 0 1.5 1.000 -2 0.01".Replace(' ', '\n'));
        return Snapshot.Match(string.Join('\n', file.Warnings));
    }
}
