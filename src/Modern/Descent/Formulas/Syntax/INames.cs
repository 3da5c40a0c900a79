namespace Descent.Formulas.Syntax;

/// <summary>What the names in a text stand for: the variables of an objective, or columns and parameters.</summary>
internal interface INames
{
    /// <summary>Whether sums and products are written out term by term, so that every index is a constant.</summary>
    bool UnrollsRanges { get; }

    /// <summary>Whether the name, where no bracket follows, wins over a constant or a function of that name.</summary>
    bool Claims(string name);

    /// <summary>Whether the name has a fixed meaning, so that it cannot be an index.</summary>
    bool IsReserved(string name);

    Node Named(string name, Place place);

    /// <summary>name[index]</summary>
    Node Element(string name, Place place, Node index, Place indexPlace);
}
