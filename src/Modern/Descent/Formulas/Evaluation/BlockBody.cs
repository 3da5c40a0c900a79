namespace Descent.Formulas.Evaluation;

/// <summary>A value from outside a loop, and the block that is filled with it.</summary>
internal readonly record struct Import(int Slot, int Block, bool Varies);

/// <summary>An innermost loop's body with its slots renumbered as blocks, from 0, which is the index.</summary>
internal sealed record BlockBody(Instruction[] Body, Import[] Imports, int Term, int Slots)
{
    // Beyond this the blocks would take megabytes.
    private const int LongestBody = 1000;

    public static BlockBody? TryArrange(Instruction[] body, int index, int term, bool termVaries)
    {
        if (body.Length > LongestBody || body.Any(step => step.Loop is not null))
        {
            return null;
        }

        Dictionary<int, int> blocks = new() { [index] = 0 };
        List<Import> imports = [];
        Instruction[] arranged = [.. body.Select(step => step with
        {
            A = Operand(step.A, step.AVaries),
            B = Operand(step.B, step.BVaries),
            Result = blocks[step.Result] = blocks.Count,
        })];
        int termBlock = Operand(term, termVaries);
        return new BlockBody(arranged, [.. imports], termBlock, blocks.Count);

        int Operand(int slot, bool varies)
        {
            if (blocks.TryAdd(slot, blocks.Count))
            {
                imports.Add(new Import(slot, blocks[slot], varies));
            }

            return blocks[slot];
        }
    }
}
