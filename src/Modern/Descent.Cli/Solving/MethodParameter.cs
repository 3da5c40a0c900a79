namespace Descent.Cli.Solving;

/// <summary>A setting of a method that can be given by name.</summary>
/// <param name="Name">The name in --set NAME=VALUE.</param>
/// <param name="Description">A line for 'descent list'.</param>
/// <param name="Apply">Gives a method with the setting changed to the value typed.</param>
internal sealed record MethodParameter(string Name, string Description, Func<Method, string, Method> Apply)
{
    public static MethodParameter Text<T>(string name, string description, Func<T, string, Method> apply)
        where T : Method =>
        new(name, description, (method, text) => apply((T)method, text));

    public static MethodParameter Real<T>(string name, string description, Func<T, double, Method> apply)
        where T : Method =>
        Text<T>(name, description, (method, text) => apply(method, Numbers.Real(name, text)));

    public static MethodParameter Whole<T>(string name, string description, Func<T, int, Method> apply)
        where T : Method =>
        Text<T>(name, description, (method, text) => apply(method, (int)Numbers.Whole(name, text, 0, int.MaxValue)));

    public static MethodParameter YesOrNo<T>(string name, string description, Func<T, bool, Method> apply)
        where T : Method =>
        Text<T>(name, $"yes or no: {description}", (method, text) => apply(method, Spelling.YesOrNo(name, text)));
}
