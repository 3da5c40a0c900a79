[assembly: Parallelizable(ParallelScope.Children)]

namespace TestSupport;

/// <summary>Finds files of the checkout that the tests were built in.</summary>
internal static class Repository
{
    public static string Root { get; } = FindRoot();

    public static string Fixture(params string[] parts) => Path.Combine([Root, "fixtures", .. parts]);

    private static string FindRoot()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "Port.sln")))
        {
            folder = folder.Parent ?? throw new DirectoryNotFoundException("No Port.sln above the test assembly.");
        }

        return folder.FullName;
    }
}
