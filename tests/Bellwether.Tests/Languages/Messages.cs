using System.Text.Json;
using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Bellwether.Tests.Languages;

/// <summary>Every English message in the server's source and the page's.</summary>
internal static class Messages
{
    private const string Literal = """("(?:[^"\\]|\\.)*")""";

    public static IReadOnlySet<string> All { get; } =
        FilesOf("*.cs", "shared", "functions/Bellwether.Functions", "cli")
            .SelectMany(InCSharp)
            .Concat(FilesOf("*.ts*", "functions/dashboard/src").SelectMany(InTypeScript))
            .ToHashSet();

    private static IEnumerable<string> FilesOf(string pattern, params string[] folders) =>
        from folder in folders
        from file in Directory
            .EnumerateFiles(Path.Combine(Repository, folder), pattern, SearchOption.AllDirectories)
            .Order()
        where !file.Contains("/obj/")
        select File.ReadAllText(file);

    private static IEnumerable<string> InCSharp(string source) =>
        from call in source.Contains("Say(") || source.Contains("Stored(")
            ? CSharpSyntaxTree.ParseText(source).GetRoot().DescendantNodes().OfType<InvocationExpressionSyntax>()
            : []
        where call.Expression is MemberAccessExpressionSyntax { Name.Identifier.Text: "Say" or "Stored" }
        from argument in call.ArgumentList.Arguments
        let template = TemplateOf(argument.Expression)
        where template is not null
        select template;

    private static string? TemplateOf(SyntaxNode node) =>
        node switch
        {
            LiteralExpressionSyntax { Token.Value: string text } => text,
            BinaryExpressionSyntax sum when TemplateOf(sum.Left) is { } left => left + TemplateOf(sum.Right),
            InterpolatedStringExpressionSyntax message => string.Concat(message.Contents.Select(TemplateOf)),
            InterpolatedStringTextSyntax words => words.TextToken.ValueText,
            InterpolationSyntax hole =>
                $"{{{hole.FormatClause?.FormatStringToken.ValueText ?? hole.Expression.ToString()}}}",
            _ => null,
        };

    private static IEnumerable<string> InTypeScript(string source) =>
        Regex
            .Matches(source, $@"\bt\(\s*{Literal}|\bcounted\([^""]*{Literal},\s*{Literal}")
            .SelectMany(call => call.Groups.Values.Skip(1).Where(group => group.Success))
            .Select(literal => JsonSerializer.Deserialize<string>(literal.Value)!);
}
