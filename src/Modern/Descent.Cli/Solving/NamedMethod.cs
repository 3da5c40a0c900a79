namespace Descent.Cli.Solving;

internal enum MethodFamily
{
    WithGradients,
    WithoutGradients,
    ForConstraints,
    OnAnInterval,
}

/// <summary>A method of the library as the command line knows it.</summary>
/// <param name="Name">The name in --method NAME.</param>
/// <param name="Description">A line for 'descent list'.</param>
/// <param name="Method">The method with its defaults.</param>
/// <param name="Parameters">Its settings, in the order in which they are applied.</param>
internal sealed record NamedMethod(string Name, string Description, Method Method, params MethodParameter[] Parameters)
{
    public MethodFamily Family { get; init; }

    /// <summary>The method with the named settings applied. A name that it does not have is an error.</summary>
    /// <param name="settings">The values as typed.</param>
    /// <param name="size">The number of variables, which 'restart=n' stands for.</param>
    public Method With(IReadOnlyDictionary<string, string> settings, int size)
    {
        RequireKnown(settings.Keys);
        Method method = Method;
        foreach (MethodParameter parameter in Parameters.Where(parameter => settings.ContainsKey(parameter.Name)))
        {
            string typed = settings[parameter.Name];
            bool standsForSize = parameter.Name == MethodParameters.Restart && typed is "n";
            try
            {
                method = parameter.Apply(method, standsForSize ? Numbers.Exact(size) : typed);
            }
            catch (ArgumentException refused) when (refused.IsBadInput())
            {
                throw new BadInputException($"{parameter.Name}={typed}: {refused.PlainMessage()}");
            }
        }

        return method;
    }

    private void RequireKnown(IEnumerable<string> given)
    {
        string[] names = [.. Parameters.Select(parameter => parameter.Name)];
        if (given.FirstOrDefault(name => !names.Contains(name)) is not { } unknown)
        {
            return;
        }

        string known = names is []
            ? "It has none; name a method with --method."
            : $"Its settings are {string.Join(", ", names)}.";
        throw new BadInputException(
            $"The method {Name} has no setting '{unknown}'.{Spelling.Suggestion(unknown, names)} {known}");
    }
}
