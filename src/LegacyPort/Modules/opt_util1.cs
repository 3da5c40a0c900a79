using LegacyPort.Output;
using static LegacyPort.Modules.MathUtils1;

namespace LegacyPort.Modules;

// opt_util1: bounds, search directions, the line search and RPROP. It shares neuron1's globals, hence one class.
internal sealed partial class Neuron1
{
    private void constrain_weights()
    {
        for (int i = 0; i < n; i++)
        {
            if (weight[i] > max_weight[i])
            {
                weight[i] = max_weight[i];
            }

            if (weight[i] < min_weight[i])
            {
                weight[i] = min_weight[i];
            }
        }
    }

    private void constraint_gradient()
    {
        for (int i = 0; i < n; i++)
        {
            c_gradient[i] = gradient[i];
            if (weight[i] == min_weight[i] && search_direction[i] < 0.0)
            {
                c_gradient[i] = 0.0;
            }

            if (weight[i] == max_weight[i] && search_direction[i] > 0.0)
            {
                c_gradient[i] = 0.0;
            }
        }
    }

    private void initialise_search_direction(double[] gr) => copy_matrix(search_direction, gr, n);

    private void calculate_norms()
    {
        double sum = 0.0;
        for (int i = 0; i < n; i++)
        {
            sum += pow2(c_gradient[i]);
        }

        g_norm = sum;
    }

    private void search_direction_function()
    {
        options.Cancellation.ThrowIfCancellationRequested();
        double b1, b2;
        switch (method)
        {
            // Steepest descent. The C repeats these statements for the first step of cases 4 and 5.
            case 1:
            case 4 or 5 when opt_it == 0:
                if (method11 == 1)
                {
                    scalar_matrix(A, A, -1.0, n * n); // quirk 16
                    mult_complex(A, gradient, search_direction, n);
                }
                else
                {
                    scalar_matrix(aux_matrix, gradient, -1.0, n);
                    copy_matrix(search_direction, aux_matrix, n);
                }

                break;

            // DFP
            case 2:
                if (opt_it == 0)
                {
                    if (method11 == 1)
                    {
                        copy_matrix(H, A, n * n);
                    }
                    else
                    {
                        unit_matrix(H, n);
                    }
                }
                else
                {
                    sub_matrix(delta, weight, weight_0, n);
                    sub_matrix(gamma, c_gradient, c_gradient_0, n);
                    mult_complex(H, gamma, HG, n);
                    mult_vecsym(HG, HG, quotient, n);
                    denominator = scalar_product(gamma, HG, n);
                    mult_sym(quotient, 1 / denominator, n);
                    mult_vecsym(delta, delta, inter1, n);
                    denominator = scalar_product(delta, gamma, n);
                    mult_sym(inter1, 1 / denominator, n);
                    sub_matrix(inter1, inter1, quotient, n * n);
                    add_matrix(H, inter1, H, n * n);
                }

                mult_complex(H, gradient, inter, n);
                interp = inter;
                scalar_matrix(interp, interp, -1.0, n);
                copy_matrix(search_direction, interp, n);
                scalar_matrix(interp, interp, -1.0, n);
                break;

            // BFGS
            case 3:
                pseudo4 = 1;
                if (opt_it == 0)
                {
                    if (method11 == 1)
                    {
                        copy_matrix(H, A, n * n);
                    }
                    else
                    {
                        unit_matrix(H, n);
                    }
                }
                else
                {
                    sub_matrix(delta, weight, weight_0, n);
                    sub_matrix(gamma, c_gradient, c_gradient_0, n);
                    mult_complex(H, gamma, HG, n);
                    mult_complex1(gamma, H, G1H, n);
                    denominator1 = scalar_product(gamma, HG, n);
                    denominator = scalar_product(delta, gamma, n);
                    multiplier = denominator1 / denominator;
                    multiplier = 1 + multiplier;
                    mult_vecsym(delta, delta, quotient, n);
                    denominator = scalar_product(delta, gamma, n);
                    mult_sym(quotient, 1 / denominator, n);
                    mult_sym(quotient, multiplier, n);
                    mult_vector2(delta, G1H, DG1H, n);
                    mult_vector2(HG, delta, HGD1, n);
                    add_matrix(nominator, HGD1, DG1H, n * n);
                    denominator = scalar_product(delta, gamma, n);
                    mult_scalar(nominator, 1 / denominator, inter1, n);
                    sub_matrix(inter1, quotient, inter1, n * n);
                    add_matrix(H, H, inter1, n * n);
                }

                mult_complex(H, gradient, inter, n);
                interp = inter;
                scalar_matrix(interp, interp, -1.0, n);
                copy_matrix(search_direction, interp, n);
                scalar_matrix(interp, interp, -1.0, n);
                break;

            // Fletcher-Reeves
            case 4:
                copy_matrix(search_direction_0, search_direction, n);
                if (method11 == 1)
                {
                    mult_complex(A, c_gradient_0, gradienta_0, n);
                    mult_complex(A, c_gradient, gradienta, n);
                    b2 = scalar_product(c_gradient_0, gradienta_0, n);
                    b1 = scalar_product(c_gradient, gradienta, n);
                }
                else
                {
                    b2 = scalar_product(c_gradient_0, c_gradient_0, n);
                    b1 = scalar_product(c_gradient, c_gradient, n);
                }

                beta = b1 / b2;
                scalar_matrix(search_direction, search_direction_0, beta, n);
                scalar_matrix(aux_matrix, c_gradient, -1.0, n); // unscaled (quirk 16)
                add_matrix(search_direction, search_direction, aux_matrix, n);
                break;

            // Polak-Ribière
            case 5:
                copy_matrix(search_direction_0, search_direction, n);
                if (method11 == 1)
                {
                    mult_complex(A, c_gradient_0, gradienta_0, n);
                    mult_complex(A, c_gradient, gradienta, n);
                    b2 = scalar_product(c_gradient_0, gradienta_0, n);
                    sub_matrix(aux_matrix, c_gradient, c_gradient_0, n);
                    b1 = scalar_product(aux_matrix, gradienta, n);
                }
                else
                {
                    b2 = scalar_product(c_gradient_0, c_gradient_0, n);
                    sub_matrix(aux_matrix, c_gradient, c_gradient_0, n);
                    b1 = scalar_product(aux_matrix, c_gradient, n);
                }

                beta = b1 / b2;
                scalar_matrix(search_direction, search_direction_0, beta, n);
                scalar_matrix(aux_matrix, c_gradient, -1.0, n);
                add_matrix(search_direction, search_direction, aux_matrix, n);
                break;
        }
    }

    private void line_optimisation()
    {
        // The C can read these before it sets them. In the reference they are zero at each call.
        double a = 0, b = 0, a_hat = 0, J_a_hat = 0;
        double alpha1, alpha0;
        bool brack = true;
        bool line_opt = true;
        copy_matrix(weight_0, weight, n);
        copy_matrix(c_gradient_0, c_gradient, n);
        double J_alpha1 = criterion;
        int line_iter = 0;

        // Bracketing
        double dJ_dalpha_0 = scalar_product(c_gradient, search_direction, n);
        if (opt_it == 0 || dJ_dalpha_0 == 0.0)
        {
            alpha1 = -2.0 * (criterion * 0.0001) / dJ_dalpha_0;
        }
        else
        {
            alpha1 = -2.0 * deltaJ / dJ_dalpha_0;
        }

        alpha0 = 0.0;
        while (brack && line_opt && line_iter <= max_iter)
        {
            MoveTo(alpha1);
            double J_alpha = calculate_cost_criterion(weight);
            calculate_gradient(weight, gradient);
            constraint_gradient();
            if (J_alpha >= J_alpha1)
            {
                a = alpha0;
                b = alpha1;
                brack = false;
            }

            if (brack)
            {
                double dJ_dalpha = scalar_product(c_gradient, search_direction, n);
                if (Math.Abs(dJ_dalpha) <= -1.0 * sigma * dJ_dalpha_0)
                {
                    line_opt = false;
                    a = alpha1;
                    b = 0; // a reversed interval (quirk 14)
                    deltaJ = criterion - J_alpha;
                    criterion = J_alpha;
                }

                if (brack && line_opt)
                {
                    if (dJ_dalpha >= 0.0)
                    {
                        a = alpha0;
                        b = alpha1;
                        brack = false;
                    }
                    else
                    {
                        double aux_var = alpha1;
                        alpha1 = alpha1 + t1 * (alpha1 - alpha0);
                        alpha0 = aux_var;
                    }
                }
            }

            line_iter++;
        }

        if (method1 != 3 && line_iter < max_iter)
        {
            // Sectioning. If it runs out of iterations, criterion and deltaJ stay as they were (quirk 12).
            int stoper = 0;
            while (line_opt && line_iter < max_iter)
            {
                stoper = stoper + 1;
                MoveTo(a); // quirk 11
                double J_a = calculate_cost_criterion(weight);
                calculate_gradient(weight, gradient);
                constraint_gradient();
                double dJ_da = scalar_product(c_gradient, search_direction, n);
                MoveTo(b);
                double J_b = calculate_cost_criterion(weight);
                calculate_gradient(weight, gradient);
                constraint_gradient();
                double dJ_db = scalar_product(c_gradient, search_direction, n);
                if (stoper == 20)
                {
                    if (J_a_hat > J_a)
                    {
                        a = 0;
                        keeper = method_prev;
                        indicator1 = 1;
                        indicator2 = 1;
                        method = 1;
                    }
                    else
                    {
                        a = a_hat;
                    }
                }

                switch (method1)
                {
                    // Quadratic interpolation
                    case 1:
                        if (Math.Abs((b - a) * dJ_da + J_a - J_b) < 0.0000000000000000001)
                        {
                            deltaJ = 0.0;
                            break;
                        }

                        a_hat = 0.5 * (2.0 * a * (J_a - J_b) + dJ_da * (pow2(b) - pow2(a))) /
                                ((b - a) * dJ_da + J_a - J_b);
                        break;

                    // Cubic interpolation
                    case 2:
                        if (Math.Abs(a - b) < 0.0000000000000000001)
                        {
                            a_hat = a;
                            break;
                        }

                        double z = 3 * ((J_a - J_b) / (b - a)) + dJ_da + dJ_db;
                        double w = Math.Sqrt(pow2(z) - (dJ_da * dJ_db));
                        a_hat = b - (((dJ_db + w - z) / (dJ_db - dJ_da + (2 * w))) * (b - a));
                        break;
                }

                MoveTo(a_hat);
                J_a_hat = calculate_cost_criterion(weight);
                calculate_gradient(weight, gradient);
                constraint_gradient();
                double dJ_da_hat = scalar_product(c_gradient, search_direction, n);
                bool flag1 = true;
                if (J_a_hat >= J_a)
                {
                    b = a_hat;
                    flag1 = false;
                }

                if (flag1)
                {
                    if (Math.Abs(dJ_da_hat) <= -1.0 * sigma * dJ_dalpha_0)
                    {
                        line_opt = false;
                        deltaJ = criterion - J_a_hat;
                        criterion = J_a_hat;
                    }

                    if (line_opt)
                    {
                        if (dJ_da_hat > 0)
                        {
                            b = a_hat;
                        }
                        else
                        {
                            a = a_hat;
                        }
                    }
                }

                line_iter++;
            }
        }
        else
        {
            // Golden section, also when bracketing ran out of iterations (quirk 13).
            int L = TruncateAsX86(Math.Log(e_value / Math.Abs(b - a)) / Math.Log(c_value));
            int pointer = 0;
            double x1 = a + (1 - c_value) * (b - a);
            double x2 = a + c_value * (b - a);
            MoveTo(x1);
            double J_x1 = calculate_cost_criterion(weight);
            MoveTo(x2);
            double J_x2 = calculate_cost_criterion(weight);
            while (pointer <= L)
            {
                if (J_x1 < J_x2)
                {
                    b = x2;
                    x2 = x1;
                    J_x2 = J_x1;
                    x1 = a + (1 - c_value) * (b - a);
                    MoveTo(x1);
                    J_x1 = calculate_cost_criterion(weight);
                }
                else
                {
                    a = x1;
                    x1 = x2;
                    J_x1 = J_x2;
                    x2 = a + c_value * (b - a);
                    MoveTo(x2);
                    J_x2 = calculate_cost_criterion(weight);
                }

                pointer = pointer + 1;
            }

            MoveTo(a); // an end of the interval (quirk 14)
            J_a_hat = calculate_cost_criterion(weight);
            calculate_gradient(weight, gradient);
            constraint_gradient();
            deltaJ = criterion - J_a_hat;
            criterion = J_a_hat;
        }
    }

    /// <summary>The three statements that the C writes out before each evaluation of the line search.</summary>
    private void MoveTo(double step)
    {
        scalar_matrix(aux_matrix, search_direction, step, n);
        add_matrix(weight, aux_matrix, weight_0, n);
        constrain_weights();
    }

    /// <summary>Compiled C turns NaN and whatever does not fit into the lowest int; .NET would saturate.</summary>
    private static int TruncateAsX86(double value) => Math.Abs(value) < 2147483648.0 ? (int)value : int.MinValue;

    /// <returns>False when the stall limit ended the run.</returns>
    private bool rprop()
    {
        Printer fp6 = host.Open("RPROP cpu time.txt"); // quirk 2
        Printer fp8 = host.Open("RPROP J.txt");
        Printer fp9 = host.Open("shmeiaR.txt");
        double ticks_begin = host.Clock();
        fp9.PrintEach(weight, " ");
        fp9.Print("\n");
        while (g_norm > gg)
        {
            if (stall.LimitReached)
            {
                return false;
            }

            if ((opt_it == 0) || (opt_it == 1))
            {
                Array.Clear(delta_x); // quirk 8
            }

            if (opt_it == 1)
            {
                input_vector1(a_step, n);
                copy_matrix(a_step_old, a_step, n);
            }

            if (opt_it > 1)
            {
                mult_scalarx(c_gradient_0, c_gradient_1, gpr, n);
                sigr(gpr, a_step_old, a_step, d_max, d_min, n);
                copy_matrix(a_step_old, a_step, n);
                sigr2(c_gradient_1, a_step, delta_x, n);
                copy_matrix(delta_x_prev, delta_x, n);
            }

            add_matrix(weight, weight, delta_x, n);
            calculate_gradient(weight, c_gradient);
            if (opt_it == 0)
            {
                copy_matrix(c_gradient_0, c_gradient, n);
            }

            if (opt_it == 1)
            {
                copy_matrix(c_gradient_1, c_gradient, n);
            }

            if (opt_it > 1)
            {
                copy_matrix(c_gradient_0, c_gradient_1, n);
                copy_matrix(c_gradient_1, c_gradient, n);
            }

            criterion = calculate_cost_criterion(weight);
            calculate_norms();
            opt_it++;
            stdout.Print($"iter={opt_it}\tcriterion={criterion}\n");
            fp6.Print($"{host.Clock() - ticks_begin}\n");
            fp8.Print($"{criterion}\n");
            fp9.PrintEach(weight, "\t ");
            fp9.Print("\n");
            stall.Record(criterion);
            Observe();
        }

        fp6.Flush();
        fp8.Flush();
        fp9.Flush();
        return true;
    }
}
