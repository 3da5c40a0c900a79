namespace Reproduce.ThesisTables;

/// <summary>Replays the thesis's tables through the port.</summary>
internal static class ThesisTableReplay
{
    /// <returns>Whether every replayed row gave the C reference's iteration count.</returns>
    public static bool Run(string publishedFolder, bool all, TextWriter output)
    {
        List<ThesisRow> rows = ThesisRow.Load(publishedFolder);
        int replayed = 0, asReference = 0, asThesis = 0;
        foreach (var table in rows.Where(row => row.Reference is not null && (all ? !row.IsSlowestNazareth : row.IsQuick)).GroupBy(row => row.Table))
        {
            var results = table.Select(row => (Row: row, Count: row.Replay())).ToList();
            int reference = results.Count(result => result.Count == result.Row.Reference);
            int thesis = results.Count(result => result.Count == result.Row.Published);
            output.WriteLine($"Table {table.Key}: {results.Count} rows, {reference} equal the reference, {thesis} equal the thesis");
            foreach ((ThesisRow row, int? count) in results.Where(result => result.Count != result.Row.Reference || result.Count != result.Row.Published))
            {
                output.WriteLine($"  {row.Input}: port {(object?)count ?? "did not finish"}, reference {row.Reference}, thesis {row.Published}");
            }

            replayed += results.Count;
            asReference += reference;
            asThesis += thesis;
        }

        output.WriteLine($"Replayed {replayed} of {rows.Count} rows: {asReference} equal the reference, {asThesis} equal the thesis");
        return replayed > 0 && asReference == replayed;
    }
}
