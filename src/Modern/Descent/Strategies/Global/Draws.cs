using Descent.Numerics;

namespace Descent.Strategies.Global;

/// <summary>The random choices that a global search makes.</summary>
internal static class Draws
{
    /// <summary>The numbers from 0 to <paramref name="count"/> - 1 in random order (Fisher and Yates).</summary>
    public static int[] Permutation(this SeededRandom random, int count)
    {
        int[] order = new int[count];
        for (int k = 0; k < count; k++)
        {
            int place = random.Next(k + 1);
            order[k] = order[place];
            order[place] = k;
        }

        return order;
    }

    /// <summary>A positive number of which every order of magnitude between the limits is equally likely.</summary>
    public static double LogUniform(this SeededRandom random, double least, double most) =>
        least * Math.Pow(most / least, random.NextDouble());
}
