using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Slips.Making;

/// <summary>
/// Puts all slips into the source at once, so that one compilation serves them all. A site is a whole
/// arithmetic expression. It becomes a switch, with an arm for each slip and one for the original.
/// </summary>
internal sealed partial class SiteRewriter
{
    private readonly Dictionary<string, int> timesNamed = [];

    public List<Slip> Slips { get; } = [];

    public int SiteCount { get; private set; }

    /// <summary>Spells out <c>x += y</c>, so that its addition can slip like any other. No line moves.</summary>
    public static SyntaxTree SpellOutSums(SyntaxTree tree)
    {
        SyntaxNode root = tree.GetRoot();
        var sums = root.DescendantNodes()
            .OfType<AssignmentExpressionSyntax>()
            .Where(each => each.OperatorToken.Text is "+=" or "-=" or "*=" or "/=")
            .Where(each => each.Parent is ExpressionStatementSyntax);
        root = root.ReplaceNodes(sums, (sum, _) => SyntaxFactory
            .ParseExpression($"{sum.Left} = {sum.Left} {sum.OperatorToken.Text[0]} ({sum.Right})")
            .WithTriviaFrom(sum));
        return CSharpSyntaxTree.ParseText(root.ToFullString(), path: tree.FilePath);
    }

    public SyntaxTree Rewrite(SemanticModel model)
    {
        var arithmetic = new Arithmetic(model);
        SyntaxNode root = model.SyntaxTree.GetRoot();
        var switches = new Dictionary<ExpressionSyntax, ExpressionSyntax>();
        var candidates = root.DescendantNodes(node => MayHoldSites(node) && !IsSite(node, arithmetic));
        foreach (ExpressionSyntax site in candidates.OfType<ExpressionSyntax>().Where(node => IsSite(node, arithmetic)))
        {
            switches[site] = Switch(site, arithmetic);
        }

        root = root.ReplaceNodes(switches.Keys, (site, _) => switches[site].WithTriviaFrom(site));
        return CSharpSyntaxTree.ParseText(root.ToFullString(), path: model.SyntaxTree.FilePath);
    }

    /// <summary>A switch cannot stand where a constant must, and an array's spare room does not show.</summary>
    private static bool MayHoldSites(SyntaxNode node) =>
        node is not (FieldDeclarationSyntax or PatternSyntax or SwitchLabelSyntax or ParameterSyntax or TypeSyntax);

    private static bool IsSite(SyntaxNode node, Arithmetic arithmetic)
    {
        if (node is not ExpressionSyntax expression)
        {
            return false;
        }

        bool isOperation = expression is BinaryExpressionSyntax
        {
            OperatorToken.Text: "+" or "-" or "*" or "/" or "%" or "<" or "<=" or ">" or ">=",
        };
        bool isText = arithmetic.TypeOf(expression) == SpecialType.System_String;
        bool isRealConstant = arithmetic.IsDouble(expression) && arithmetic.ConstantOf(expression) is not null;
        bool isInAHeader = expression.FirstAncestorOrSelf<StatementSyntax>() is ForStatementSyntax;
        return !isInAHeader && ((isOperation && !isText) || isRealConstant);
    }

    private static string OneLine(object text) => Whitespace().Replace($"{text}", " ").Trim();

    [GeneratedRegex(@"\s+")]
    private static partial Regex Whitespace();

    private ExpressionSyntax Switch(ExpressionSyntax site, Arithmetic arithmetic)
    {
        var wrongValues = new WrongValues(arithmetic);
        var roundings = new Roundings(arithmetic);
        IEnumerable<Change> changes = site.DescendantNodesAndSelf(MayHoldSites)
            .OfType<ExpressionSyntax>()
            .SelectMany(node => wrongValues.Of(node).Concat(roundings.Of(node)))
            .Concat(roundings.OfWhole(site));

        int number = SiteCount++;
        var arms = new List<string>();
        foreach (Change change in changes)
        {
            ExpressionSyntax changed = site.ReplaceNode(change.Node, SyntaxFactory.ParseExpression($"({change.Text})"));
            arms.Add($"{arms.Count + 1} => {changed}, ");
            Slips.Add(new Slip(number, arms.Count, PlaceOf(change), NameOf(change), change.OnlyRounds, change.IsExact));
        }

        string choice = $"global::Slips.{nameof(Switchboard)}.{nameof(Switchboard.At)}({number})";
        return SyntaxFactory.ParseExpression($"({choice} switch {{ {string.Concat(arms)}_ => {site} }})");
    }

    private static string PlaceOf(Change change)
    {
        FileLinePositionSpan span = change.Node.GetLocation().GetLineSpan();
        return $"{Path.GetFileName(span.Path)}:{span.StartLinePosition.Line + 1}";
    }

    private string NameOf(Change change)
    {
        string method = change.Node.FirstAncestorOrSelf<MethodDeclarationSyntax>()?.Identifier.Text ?? "";
        string name = $"{method}: {OneLine(change.Node)} -> {OneLine(change.Text)}";
        int count = timesNamed[name] = timesNamed.GetValueOrDefault(name) + 1;
        return count == 1 ? name : $"{name} ({count})";
    }
}
