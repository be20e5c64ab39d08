Require Import Model Words Tactics.
(** * Lemmas about words, and the tactics that the rules for bit-vectors use

    Nothing here is trusted. *)

Require Import Bool Eqdep_dec.

Section WordLemmas.
Open Scope Z_scope.

(** ** Integers *)

Lemma power_positive n : 0 <= n -> 0 < 2 ^ n.
Proof. intros. apply Z.pow_pos_nonneg; lia. Qed.

Lemma power_split m n : 0 <= m <= n -> 2 ^ n = 2 ^ (n - m) * 2 ^ m.
Proof. intros. rewrite <- Z.pow_add_r by lia. f_equal. lia. Qed.

Lemma modulo_positive {model : Model} a b : 0 < b -> modulo a b = a mod b.
Proof. intros. destruct (euclidean a b); [lia |]. apply (Z.mod_unique _ _ (div a b)); lia. Qed.

Lemma div_positive {model : Model} a b : 0 < b -> div a b = a / b.
Proof. intros. destruct (euclidean a b); [lia |]. apply (Z.div_unique _ _ _ (modulo a b)); lia. Qed.

Lemma testbit_quotient n i q r : 0 <= i -> n = 2 ^ i * q + r -> 0 <= r < 2 ^ i -> Z.testbit n i = Z.odd q.
Proof. intros. rewrite Z.testbit_odd, Z.shiftr_div_pow2, <- (Z.div_unique n (2 ^ i) q r); auto. Qed.

Lemma testbit_joined a b k i :
  0 <= k -> 0 <= b < 2 ^ k -> Z.testbit (a * 2 ^ k + b) i = if i <? k then Z.testbit b i else Z.testbit a (i - k).
Proof.
  intros. destruct (Z.ltb_spec i k).
  - rewrite <- (Z.mod_pow2_bits_low _ k), <- (Z.mod_unique _ _ a b) by lia. reflexivity.
  - replace i with (i - k + k) at 1 by lia. rewrite <- Z.div_pow2_bits, <- (Z.div_unique _ _ a b) by lia. reflexivity.
Qed.

Lemma low_bits_next n i : 0 <= i -> n mod 2 ^ (i + 1) = n mod 2 ^ i + 2 ^ i * Z.b2z (Z.testbit n i).
Proof.
  intros. pose proof (power_positive i). rewrite Z.pow_add_r, Z.rem_mul_r, Z.testbit_spec' by lia. reflexivity.
Qed.

Lemma high_bits_next n i : 0 <= i -> n / 2 ^ i = 2 * (n / 2 ^ (i + 1)) + Z.b2z (Z.testbit n i).
Proof.
  intros. pose proof (power_positive i). rewrite Z.pow_add_r, <- Z.div_div, Z.testbit_spec' by lia.
  apply Z.div_mod. lia.
Qed.

Lemma testbit_sum a b i : 0 <= i ->
  Z.testbit (a + b) i = xorb (xorb (Z.testbit a i) (Z.testbit b i)) (2 ^ i <=? a mod 2 ^ i + b mod 2 ^ i).
Proof.
  intros I. pose proof (power_positive i I) as P.
  pose proof (Z.div_mod a (2 ^ i)). pose proof (Z.mod_pos_bound a _ P).
  pose proof (Z.div_mod b (2 ^ i)). pose proof (Z.mod_pos_bound b _ P).
  rewrite (testbit_quotient a i (a / 2 ^ i) (a mod 2 ^ i)), (testbit_quotient b i (b / 2 ^ i) (b mod 2 ^ i)) by lia.
  set (low := a mod 2 ^ i + b mod 2 ^ i). set (c := Z.b2z (2 ^ i <=? low)).
  rewrite (testbit_quotient _ i (a / 2 ^ i + b / 2 ^ i + c) (low - 2 ^ i * c)), ?Z.odd_add;
    subst c; destruct (Z.leb_spec (2 ^ i) low); cbn [Z.b2z]; (reflexivity || lia).
Qed.

Lemma testbit_difference a b i : 0 <= i ->
  Z.testbit (a - b) i = xorb (xorb (Z.testbit a i) (Z.testbit b i)) (a mod 2 ^ i <? b mod 2 ^ i).
Proof.
  intros I. pose proof (power_positive i I) as P.
  pose proof (Z.div_mod a (2 ^ i)). pose proof (Z.mod_pos_bound a _ P).
  pose proof (Z.div_mod b (2 ^ i)). pose proof (Z.mod_pos_bound b _ P).
  rewrite (testbit_quotient a i (a / 2 ^ i) (a mod 2 ^ i)), (testbit_quotient b i (b / 2 ^ i) (b mod 2 ^ i)) by lia.
  set (c := Z.b2z (a mod 2 ^ i <? b mod 2 ^ i)).
  rewrite (testbit_quotient _ i (a / 2 ^ i - b / 2 ^ i - c) (a mod 2 ^ i - b mod 2 ^ i + 2 ^ i * c)), ?Z.odd_sub;
    subst c; destruct (Z.ltb_spec (a mod 2 ^ i) (b mod 2 ^ i)); cbn [Z.b2z]; (reflexivity || lia).
Qed.

(** ** Values *)

Lemma size_positive (W : Width) : 0 < 2 ^ Zpos W.
Proof. apply power_positive. lia. Qed.

Lemma size_halves (W : Width) : 2 ^ Zpos W = 2 * 2 ^ (Zpos W - 1).
Proof. rewrite <- Z.pow_succ_r by lia. f_equal. lia. Qed.

Lemma nat_range {W} (x : word W) : 0 <= bv_nat x < 2 ^ Zpos W.
Proof. rewrite <- (proj1 (Z.eqb_eq _ _) (in_range W x)). apply Z.mod_pos_bound, size_positive. Qed.

Lemma nat_of W n : bv_nat (bv_of W n) = n mod 2 ^ Zpos W.
Proof. reflexivity. Qed.

Lemma nat_small W n : 0 <= n < 2 ^ Zpos W -> bv_nat (bv_of W n) = n.
Proof. apply Z.mod_small. Qed.

Lemma nat_zero W : bv_nat (bv_of W 0) = 0.
Proof. apply Zmod_0_l. Qed.

Lemma same_value {W} (x y : word W) : x = y <-> bv_nat x = bv_nat y.
Proof.
  split; [congruence |]. destruct x as [m p], y as [n q]. cbn [bv_nat]. intros <-. f_equal. apply UIP_dec, bool_dec.
Qed.

Lemma of_nat {W} (x : word W) : bv_of W (bv_nat x) = x.
Proof. apply same_value, nat_small, nat_range. Qed.

Lemma of_wrapped W a b k : a = b + 2 ^ Zpos W * k -> bv_of W a = bv_of W b.
Proof. intros ->. apply same_value. rewrite !nat_of, Z.mul_comm. apply Z_mod_plus_full. Qed.

Lemma add_of W a b : bv_add (bv_of W a) (bv_of W b) = bv_of W (a + b).
Proof. apply same_value. symmetry. apply Zplus_mod. Qed.

Lemma sub_of W a b : bv_sub (bv_of W a) (bv_of W b) = bv_of W (a - b).
Proof. apply same_value. symmetry. apply Zminus_mod. Qed.

Lemma mul_of W a b : bv_mul (bv_of W a) (bv_of W b) = bv_of W (a * b).
Proof. apply same_value. symmetry. apply Zmult_mod. Qed.

Lemma neg_of W a : bv_neg (bv_of W a) = bv_of W (- a).
Proof. apply same_value. apply (Zminus_mod_idemp_r 0). Qed.

Lemma not_of W a : bv_not (bv_of W a) = bv_of W (-1 - a).
Proof.
  apply same_value. unfold bv_not. rewrite !nat_of, <- (Zminus_mod_idemp_r (-1)). f_equal. unfold Z.lnot. lia.
Qed.

Lemma of_int {W} (x : word W) : bv_of W (bv_int x) = x.
Proof.
  unfold bv_int. destruct (_ <? _); [apply of_nat |]. rewrite (of_wrapped W _ (bv_nat x) (-1)) by lia. apply of_nat.
Qed.

Lemma extract_raised W V j (x : word W) : j <= 0 -> bv_extract W V j x = bv_of V (2 ^ (- j) * bv_nat x).
Proof. intros. unfold bv_extract. rewrite Z.shiftr_mul_pow2, Z.mul_comm; auto. Qed.

Lemma extract_lowered W V j (x : word W) : 0 <= j -> bv_extract W V j x = bv_of V (bv_nat x / 2 ^ j).
Proof. intros. unfold bv_extract. rewrite Z.shiftr_div_pow2; auto. Qed.

Lemma quotient_range {W} (x : word W) d : 0 < d -> 0 <= bv_nat x / d < 2 ^ Zpos W.
Proof. pose proof (nat_range x). split; [apply Z.div_pos | apply Z.div_lt_upper_bound]; nia. Qed.

(** ** Bits *)

Definition bit {W} (x : word W) i := Z.testbit (bv_nat x) i.

Lemma bit_of W n i : bit (bv_of W n) i = (i <? Zpos W) && Z.testbit n i.
Proof. apply Z.testbit_mod_pow2. lia. Qed.

Lemma bit_zero W i : bit (bv_of W 0) i = false.
Proof. rewrite bit_of, Z.bits_0. apply andb_false_r. Qed.

Lemma bit_outside {W} (x : word W) i : i < 0 \/ Zpos W <= i -> bit x i = false.
Proof.
  intros [|]; [apply Z.testbit_neg_r; auto |].
  rewrite <- (of_nat x), bit_of. destruct (Z.ltb_spec i (Zpos W)); [lia | auto].
Qed.

Lemma same_bits {W} (x y : word W) : (forall i, 0 <= i < Zpos W -> bit x i = bit y i) -> x = y.
Proof.
  intros E. apply same_value, Z.bits_inj'. intros i ?. fold (bit x i) (bit y i).
  destruct (Z.ltb_spec i (Zpos W)); [apply E | rewrite !bit_outside]; (reflexivity || lia).
Qed.

Definition within (W : Width) i (b : bool) := if Z_lt_dec i 0 then false else if Z_lt_dec i (Zpos W) then b else false.

Lemma bit_within W n i b : (0 <= i < Zpos W -> Z.testbit n i = b) -> bit (bv_of W n) i = within W i b.
Proof.
  intros E. unfold within. repeat destruct Z_lt_dec; try (apply bit_outside; lia).
  rewrite bit_of, E by lia. destruct (Z.ltb_spec i (Zpos W)); [auto | lia].
Qed.

Lemma bit_literal W n i : bit (bv_of W n) i = within W i (Z.testbit n i).
Proof. apply bit_within. auto. Qed.

Lemma bit_not {W} (x : word W) i : bit (bv_not x) i = within W i (negb (bit x i)).
Proof. apply bit_within. intros. apply Z.lnot_spec. lia. Qed.

Lemma bit_and {W} (x y : word W) i : bit (bv_and x y) i = within W i (bit x i && bit y i).
Proof. apply bit_within. intros. apply Z.land_spec. Qed.

Lemma bit_or {W} (x y : word W) i : bit (bv_or x y) i = within W i (bit x i || bit y i).
Proof. apply bit_within. intros. apply Z.lor_spec. Qed.

Lemma bit_xor {W} (x y : word W) i : bit (bv_xor x y) i = within W i (xorb (bit x i) (bit y i)).
Proof. apply bit_within. intros. apply Z.lxor_spec. Qed.

Lemma bit_extract W V j x i : bit (bv_extract W V j x) i = within V i (bit x (i + j)).
Proof. apply bit_within. intros. apply Z.shiftr_spec. lia. Qed.

Lemma bit_concat W V U x y i :
  bit (bv_concat W V U x y) i = within U i (if Z_lt_dec i (Zpos V) then bit y i else bit x (i - Zpos V)).
Proof.
  apply bit_within. intros. rewrite testbit_joined by (apply nat_range || lia).
  destruct Z_lt_dec, (Z.ltb_spec i (Zpos V)); (reflexivity || lia).
Qed.

Lemma bit_repeat W V x i : bit (bv_repeat W V x) i = within V i (bit x (i mod Zpos W)).
Proof.
  apply bit_within. intros I. assert (0 <= i < Zpos V * Zpos W) as R by nia. clear I. revert i R.
  induction V using Pos.peano_ind; intros; rewrite ?Pos.iter_succ; cbn [Pos.iter];
    rewrite testbit_joined by (apply nat_range || lia);
    destruct (Z.ltb_spec i (Zpos W)); try (rewrite Z.mod_small by lia; reflexivity); [lia |].
  rewrite IHV by lia. f_equal. rewrite <- (Z_mod_plus_full _ 1). f_equal. lia.
Qed.

Lemma bit_sign {W} (x : word W) : bit x (Zpos W - 1) = (2 ^ (Zpos W - 1) <=? bv_nat x).
Proof.
  pose proof (nat_range x). pose proof (size_halves W). destruct (Z.leb_spec (2 ^ (Zpos W - 1)) (bv_nat x)).
  - apply (testbit_quotient _ _ 1 (bv_nat x - 2 ^ (Zpos W - 1))); lia.
  - apply (testbit_quotient _ _ 0 (bv_nat x)); lia.
Qed.

Lemma bit_sign_extend W V x i :
  bit (bv_sign_extend W V x) i = within V i (if Z_lt_dec i (Zpos W) then bit x i else bit x (Zpos W - 1)).
Proof.
  apply bit_within. intros. rewrite bit_sign, Z.leb_antisym.
  replace (bv_int x) with ((if bv_nat x <? 2 ^ (Zpos W - 1) then 0 else -1) * 2 ^ Zpos W + bv_nat x)
    by (unfold bv_int; destruct (_ <? _); lia).
  rewrite testbit_joined by (apply nat_range || lia).
  destruct Z_lt_dec, (Z.ltb_spec i (Zpos W)); try (reflexivity || lia).
  destruct (_ <? _); [apply Z.bits_0 | apply Z.bits_m1; lia].
Qed.

Lemma bit_add {W} (x y : word W) i : bit (bv_add x y) i =
  within W i (xorb (xorb (bit x i) (bit y i)) (2 ^ i <=? bv_nat x mod 2 ^ i + bv_nat y mod 2 ^ i)).
Proof. apply bit_within. intros. apply testbit_sum. lia. Qed.

Lemma bit_sub {W} (x y : word W) i : bit (bv_sub x y) i =
  within W i (xorb (xorb (bit x i) (bit y i)) (bv_nat x mod 2 ^ i <? bv_nat y mod 2 ^ i)).
Proof. apply bit_within. intros. apply testbit_difference. lia. Qed.

End WordLemmas.

(** ** Tactics *)

(** Takes in a rule's premises and side conditions, and puts in place what they define. *)
Ltac open_words :=
  intros; open_helpers;
  repeat match goal with
  | H : inhabited _ |- _ => clear H
  | H : _ <-> ?a |- _ => is_var a; apply propositional_extensionality in H
  | H : True = _ |- _ => apply true_is in H
  | H : _ = True |- _ => apply eq_sym, true_is in H
  | H : _ = ?x |- _ => is_var x; subst x
  | H : ?x = _ |- _ => is_var x; subst x
  | H : _ /\ _ |- _ => destruct H
  end;
  unfold bv_width, bv_power in *.

(** One case for each value of each comparison and each choice in the goal. *)
Ltac split_tests :=
  repeat (match goal with
  | |- context [Z_lt_dec ?a ?b] => destruct (Z_lt_dec a b)
  | |- context [(?a <? ?b)%Z] => destruct (Z.ltb_spec a b)
  | |- context [(?a <=? ?b)%Z] => destruct (Z.leb_spec a b)
  | |- context [(?a =? ?b)%Z] => destruct (Z.eqb_spec a b)
  | |- context [excluded_middle_informative ?c] => destruct (excluded_middle_informative c)
  end; try (exfalso; lia)).

Ltac spell_bits :=
  unfold bv_bit; repeat match goal with |- context [Z.testbit (bv_nat ?x) ?i] => fold (bit x i) end;
  repeat first [
    rewrite bit_not | rewrite bit_and | rewrite bit_or | rewrite bit_xor | rewrite bit_extract | rewrite bit_concat
  | rewrite bit_sign_extend | rewrite bit_repeat | rewrite bit_add | rewrite bit_sub | rewrite bit_zero ];
  unfold within.

(** Closes a goal about bits whose indices are known to be equal, or out of range. *)
Ltac compare_bits :=
  repeat match goal with |- context [bit ?x ?i] => rewrite (bit_outside x i) by lia end;
  repeat match goal with
  | |- context [bit ?x ?i] =>
    match goal with |- context [bit x ?j] => assert_fails constr_eq i j; replace (bit x j) with (bit x i) by (f_equal; lia) end
  end;
  repeat match goal with |- context [bit ?x ?i] => destruct (bit x i) end;
  cbn [xorb andb orb negb]; intuition (congruence || lia).

(** Proves what a bit is, or an equation between words bit by bit. *)
Ltac bit_by_bit :=
  try (apply same_bits; intros ? ?);
  unfold bv_carry, bv_below, xor, ite; spell_bits; split_tests; compare_bits.

Ltac by_bits := open_words; bit_by_bit.

(** Notes the range of each word, and of each remainder by a power of two. *)
Ltac note_ranges :=
  repeat match goal with
  | x : word ?W |- _ => first_sight x; pose proof (nat_range x)
  | W : Width |- _ => first_sight W; pose proof (size_halves W); pose proof (size_positive W)
  end;
  repeat match goal with H : Seen _ |- _ => clear H end.

(** Proves a step of a ripple from the step of the integers that it is made of. *)
Ltac by_ripple :=
  open_words; unfold bv_carry, bv_below, bv_agree, bv_bit, ite;
  lazymatch goal with
  | x : word _, y : word _, I : (0 <= ?i)%Z |- _ =>
    pose proof (Z.mod_pos_bound (bv_nat x) _ (power_positive i I));
    pose proof (Z.mod_pos_bound (bv_nat y) _ (power_positive i I));
    rewrite ?low_bits_next, ?(high_bits_next _ i), ?(Z.pow_add_r 2 i 1) by lia;
    destruct (Z.testbit (bv_nat x) i), (Z.testbit (bv_nat y) i)
  end;
  cbn [Z.b2z]; split_tests; intuition (congruence || lia).

(** Proves an equation between sums and products of words, as one between integers. *)
Ltac by_ring :=
  open_words;
  repeat match goal with x : word _ |- _ => rewrite <- (of_nat x); generalize (bv_nat x); clear x; intro end;
  repeat first [rewrite add_of | rewrite sub_of | rewrite mul_of | rewrite neg_of | rewrite not_of];
  f_equal; ring.

(** Proves a fact of linear arithmetic about values, in which sums and differences wrap at most once. *)
Ltac by_values :=
  open_words; note_ranges; unfold bv_bit;
  repeat match goal with |- context [Z.testbit (bv_nat ?x) ?i] => fold (bit x i); rewrite (bit_sign x) end;
  repeat match goal with x : word _ |- context [bv_not ?x] => rewrite <- (of_nat x), not_of, (of_nat x) end;
  rewrite ?not_of, ?same_value;
  unfold bv_sge, bv_sgt, bv_uge, bv_ugt, bv_sle, bv_slt, bv_ule, bv_ult, bv_nego, bv_uaddo, bv_usubo, bv_saddo,
    bv_ssubo, bv_sdivo, bv_int, bv_add, bv_sub, xor, ite;
  rewrite ?nat_of;
  repeat match goal with
  | |- context [(?a mod ?m)%Z] =>
    let r := fresh "r" in
    assert (0 <= a mod m < m /\ (a mod m = a \/ a mod m = a - m \/ a mod m = a + m))%Z by
      (split; [apply Z.mod_pos_bound; lia |];
       destruct (Z_lt_dec a 0); [right; right; symmetry; apply (Z.mod_unique _ _ (-1)); lia |];
       destruct (Z_lt_dec a m); [left; apply Z.mod_small | right; left; symmetry; apply (Z.mod_unique _ _ 1)]; lia);
    set (r := (a mod m)%Z) in *; clearbody r
  end;
  split_tests; lia.

(** Proves a rule from a lemma that says the same. *)
Ltac by_lemma lemma :=
  open_words; rewrite ?modulo_positive, ?div_positive by (apply power_positive || idtac; lia); apply lemma; (assumption || lia).

Section WordLaws.
Open Scope Z_scope.
Context {W : Width}.
Implicit Types x y q r : word W.
Let of := bv_of W.
Let sign x := bv_bit x (Zpos W - 1).
Let negated_if (c : Prop) x := ite c (bv_neg x) x.
Let magnitude x := negated_if (sign x) x.

(** ** Operators with signs *)

Lemma sign_negative x : sign x = (bv_int x < 0).
Proof. apply propositional_extensionality. unfold sign. by_values. Qed.

Lemma int_range x : - 2 ^ (Zpos W - 1) <= bv_int x < 2 ^ (Zpos W - 1).
Proof. by_values. Qed.

Lemma int_zero x : bv_int x = 0 <-> bv_nat x = 0.
Proof. by_values. Qed.

Lemma magnitude_of x : magnitude x = of (Z.abs (bv_int x)).
Proof.
  unfold magnitude, negated_if, ite. rewrite sign_negative. destruct excluded_middle_informative.
  - rewrite Z.abs_neq, <- (neg_of W), of_int by lia. reflexivity.
  - rewrite Z.abs_eq by lia. symmetry. apply of_int.
Qed.

Lemma nat_magnitude x : bv_nat (magnitude x) = Z.abs (bv_int x).
Proof. rewrite magnitude_of. apply nat_small. pose proof (int_range x). pose proof (size_halves W). lia. Qed.

Lemma signed_quotient x y : bv_sdiv x y = negated_if (xor (sign x) (sign y)) (bv_udiv (magnitude x) (magnitude y)).
Proof.
  unfold bv_sdiv, bv_udiv. rewrite !nat_magnitude, !sign_negative. unfold negated_if, ite, xor.
  pose proof (int_zero y). split_tests; rewrite ?neg_of; try reflexivity; f_equal; rewrite Z.quot_div by lia.
  all: destruct (Z.sgn_spec (bv_int x)) as [[? ->] | [[<- _] | [? ->]]]; try (cbn [Z.sgn Z.abs]; rewrite Zdiv_0_l).
  all: destruct (Z.sgn_spec (bv_int y)) as [[? ->] | [[? _] | [? ->]]]; lia.
Qed.

Lemma signed_remainder x y : bv_srem x y = negated_if (sign x) (bv_urem (magnitude x) (magnitude y)).
Proof.
  unfold bv_srem, bv_urem. rewrite !nat_magnitude, magnitude_of, sign_negative. unfold negated_if, ite, of.
  pose proof (int_zero y). split_tests; rewrite ?neg_of.
  1-2: rewrite <- (of_int x) at 1; f_equal; lia.
  all: f_equal; rewrite Z.rem_mod by lia.
  all: destruct (Z.sgn_spec (bv_int x)) as [[? ->] | [[<- _] | [? ->]]]; try (cbn [Z.sgn Z.abs]; rewrite Zmod_0_l); lia.
Qed.

Lemma of_apart V a b : Z.abs (a - b) < 2 ^ Zpos V -> bv_of V a = bv_of V b <-> a = b.
Proof.
  intros. split; [| congruence]. rewrite same_value, !nat_of. pose proof (size_positive V).
  pose proof (Z.div_mod a (2 ^ Zpos V)). pose proof (Z.div_mod b (2 ^ Zpos V)).
  destruct (Z.lt_total (a / 2 ^ Zpos V) (b / 2 ^ Zpos V)) as [| [|]]; nia.
Qed.

Lemma signed_modulo x y :
  bv_smod x y = ite (xor (sign x) (sign y) /\ bv_srem x y <> of 0) (bv_add (bv_srem x y) y) (bv_srem x y).
Proof.
  unfold bv_smod, bv_srem, ite, xor, of. rewrite !sign_negative. destruct (Z.eqb_spec (bv_nat y) 0) as [E | N].
  - unfold bv_add. rewrite E, Z.add_0_r, of_nat. destruct excluded_middle_informative; auto.
  - rewrite <- int_zero in N. pose proof (int_range y). pose proof (size_halves W).
    pose proof (Z.rem_bound_abs (bv_int x) _ N). pose proof (Z.quot_rem' (bv_int x) (bv_int y)).
    pose proof (Z.rem_nonneg (bv_int x) _ N). pose proof (Z.rem_nonpos (bv_int x) _ N).
    destruct excluded_middle_informative as [C | C]; rewrite of_apart in C by lia.
    + replace (bv_add _ y) with (bv_of W (Z.rem (bv_int x) (bv_int y) + bv_int y))
        by (rewrite <- add_of, of_int; reflexivity).
      f_equal. symmetry. apply (Z.mod_unique _ _ (Z.quot (bv_int x) (bv_int y) - 1)); lia.
    + f_equal. symmetry. apply (Z.mod_unique _ _ (Z.quot (bv_int x) (bv_int y))); lia.
Qed.

Lemma signed_shift x y : bv_ashr x y = ite (sign x) (bv_not (bv_lshr (bv_not x) y)) (bv_lshr x y).
Proof.
  unfold ite, bv_ashr, bv_lshr. rewrite sign_negative. pose proof (nat_range y). destruct excluded_middle_informative.
  - assert (~ bv_int x < 0 \/ bv_nat (bv_not x) = Z.lnot (bv_int x)) as [| ->] by (unfold Z.lnot; by_values); [lia |].
    rewrite not_of, <- !Z.shiftr_div_pow2, <- Z.lnot_shiftr by lia. f_equal. unfold Z.lnot. lia.
  - assert (bv_int x < 0 \/ bv_int x = bv_nat x) as [| ->] by by_values; [lia | reflexivity].
Qed.

Lemma unsigned_overflow V x y : 2 * Zpos W <= Zpos V ->
  let p := bv_mul (bv_zero_extend W V x) (bv_zero_extend W V y) in
  bv_umulo x y <-> p <> bv_zero_extend W V (bv_extract V W 0 p).
Proof.
  intros L. pose proof (nat_range x). pose proof (nat_range y).
  assert (2 ^ Zpos W * 2 ^ Zpos W <= 2 ^ Zpos V) by (rewrite <- Z.pow_add_r by lia; apply Z.pow_le_mono_r; lia).
  cbv zeta. unfold bv_zero_extend, bv_umulo, bv_extract. rewrite mul_of, Z.shiftr_0_r.
  assert (0 <= bv_nat x * bv_nat y < 2 ^ Zpos V) by nia. set (n := bv_nat x * bv_nat y) in *.
  rewrite (nat_small V), nat_of by lia. pose proof (Z.mod_pos_bound n _ (size_positive W)).
  pose proof (Z.mod_small n (2 ^ Zpos W)). rewrite of_apart by nia. lia.
Qed.

Lemma signed_overflow V x y : 2 * Zpos W <= Zpos V ->
  let p := bv_mul (bv_sign_extend W V x) (bv_sign_extend W V y) in
  bv_smulo x y <-> p <> bv_sign_extend W V (bv_extract V W 0 p).
Proof.
  intros L. pose proof (int_range x). pose proof (int_range y). pose proof (size_halves W).
  assert (2 ^ Zpos W * 2 ^ Zpos W <= 2 ^ Zpos V) by (rewrite <- Z.pow_add_r by lia; apply Z.pow_le_mono_r; lia).
  cbv zeta. unfold bv_sign_extend, bv_smulo. rewrite mul_of.
  assert (Z.abs (bv_int x * bv_int y) <= 2 ^ (Zpos W - 1) * 2 ^ (Zpos W - 1))
    by (rewrite Z.abs_mul; apply Z.mul_le_mono_nonneg; lia).
  set (n := bv_int x * bv_int y) in *. clearbody n.
  replace (bv_extract V W 0 (bv_of V n)) with (bv_of W n)
    by (apply same_bits; intros; rewrite bit_extract, !bit_literal, Z.add_0_r; unfold within; split_tests; reflexivity).
  pose proof (int_range (bv_of W n)). pose proof (of_int (bv_of W n)) as E. rewrite of_apart by nia.
  split; [lia |]. intros N ?. rewrite of_apart in E; lia.
Qed.

(** ** Shifts *)

Lemma rotation n x : let k := n mod Zpos W in
  bv_rotate_left n x = bv_or (bv_extract W W (- k) x) (bv_extract W W (Zpos W - k) x).
Proof.
  intros k. assert (0 <= k < Zpos W) by (apply Z.mod_pos_bound; lia). pose proof (nat_range x).
  apply same_bits. intros. unfold bv_rotate_left. fold k. rewrite bit_literal, testbit_joined, Z.div_pow2_bits; try lia.
  - clearbody k. bit_by_bit.
  - pose proof (power_positive (Zpos W - k)). pose proof (power_split k (Zpos W)).
    split; [apply Z.div_pos | apply Z.div_lt_upper_bound]; lia.
Qed.

Lemma shift_left x y : bv_shl x y = bv_extract W W (- bv_nat y) x.
Proof. pose proof (nat_range y). rewrite extract_raised, Z.opp_involutive, Z.mul_comm by lia. reflexivity. Qed.

Lemma shift_right x y : bv_lshr x y = bv_extract W W (bv_nat y) x.
Proof. symmetry. apply extract_lowered, nat_range. Qed.

Lemma shift_of V j a : j <= 0 -> j + Zpos V <= Zpos W -> bv_extract W V j (of a) = bv_of V (2 ^ (- j) * a).
Proof.
  intros. apply same_bits. intros. unfold of. rewrite bit_extract, !bit_literal, Z.mul_comm, Z.mul_pow2_bits by lia.
  replace (i - - j) with (i + j) by lia. unfold within. split_tests; auto using eq_sym, Z.testbit_neg_r.
Qed.

Lemma shift_stage d k x y : 0 <= k ->
  let s := bv_extract W W (d * (bv_nat y mod 2 ^ k)) x in
  bv_extract W W (d * (bv_nat y mod 2 ^ (k + 1))) x = ite (bv_bit y k) (bv_extract W W (d * 2 ^ k) s) s.
Proof.
  intros K. cbv zeta. rewrite low_bits_next, Z.mul_add_distr_l by lia. unfold ite, bv_bit.
  pose proof (Z.mod_pos_bound (bv_nat y) _ (power_positive k K)).
  destruct (Z.testbit _ k), excluded_middle_informative; try congruence; cbn [Z.b2z]; [| f_equal; lia].
  rewrite Z.mul_1_r. set (a := d * (_ mod _)). set (b := d * 2 ^ k).
  assert (0 <= a /\ 0 <= b \/ a <= 0 /\ b <= 0) as [|] by (subst a b; destruct (Z_lt_dec d 0); [right | left]; nia);
    clearbody a b; bit_by_bit.
Qed.

Lemma shift_end d k x y : Zpos W <= 2 ^ k -> d = 1 \/ d = -1 ->
  bv_extract W W (d * bv_nat y) x =
  ite (bv_extract W W k y = of 0) (bv_extract W W (d * (bv_nat y mod 2 ^ k)) x) (of 0).
Proof.
  intros L D. assert (0 <= k) by (destruct (Z_lt_dec k 0); [rewrite Z.pow_neg_r in L |]; lia).
  pose proof (nat_range y). pose proof (Z.div_small_iff (bv_nat y) (2 ^ k)). unfold ite, of.
  destruct excluded_middle_informative as [E | E];
    rewrite extract_lowered, same_value, nat_zero, nat_small in E by (try apply quotient_range; lia).
  - rewrite Z.mod_small by lia. reflexivity.
  - assert (Zpos W <= bv_nat y) by lia. destruct D; subst d; bit_by_bit.
Qed.

(** ** Products and quotients *)

Lemma product_stage k x y : 0 <= k ->
  bv_mul x (of (bv_nat y mod 2 ^ (k + 1))) =
  bv_add (bv_mul x (of (bv_nat y mod 2 ^ k))) (ite (bv_bit y k) (bv_extract W W (- k) x) (of 0)).
Proof.
  intros. unfold of, ite, bv_bit. rewrite low_bits_next, extract_raised, Z.opp_involutive by lia.
  rewrite <- (of_nat x) at 1 2. rewrite !mul_of.
  destruct (Z.testbit _ k), excluded_middle_informative; try congruence; rewrite add_of; f_equal; cbn [Z.b2z]; ring.
Qed.

Lemma doubled n b : bv_or (bv_extract W W (-1) (of n)) (of (Z.b2z b)) = of (2 * n + Z.b2z b).
Proof.
  apply same_bits. intros. unfold of. rewrite bit_or, bit_extract, !bit_literal. unfold within. split_tests.
  - replace i with 0 by lia. rewrite Z.testbit_0_r. destruct b; reflexivity.
  - replace i with (Z.succ (i + -1)) at 2 3 by lia. rewrite Z.testbit_succ_r by lia.
    change (Z.b2z b) with (2 * 0 + Z.b2z b). rewrite Z.testbit_succ_r, Z.bits_0 by lia. apply orb_false_r.
Qed.

Lemma division_stage k x y : 1 <= k ->
  let (high, top) := (bv_extract W W k x, bv_extract W W (k - 1) x) in
  let t := bv_or (bv_extract W W (-1) (bv_urem high y)) (ite (bv_bit x (k - 1)) (of 1) (of 0)) in
  bv_udiv top y = bv_or (bv_extract W W (-1) (bv_udiv high y)) (ite (bv_ult t y) (of 0) (of 1)) /\
  bv_urem top y = ite (bv_ult t y) t (bv_sub t y).
Proof.
  intros K. cbv beta iota zeta. rewrite (extract_lowered W W k), (extract_lowered W W (k - 1)) by lia.
  pose proof (quotient_range x (2 ^ (k - 1)) (power_positive (k - 1) ltac:(lia))) as R. pose proof (nat_range y).
  rewrite (high_bits_next _ (k - 1)), Z.sub_add in * by lia.
  replace (ite (bv_bit x (k - 1)) _ _) with (of (Z.b2z (bit x (k - 1))))
    by (unfold ite, bv_bit, bit; destruct Z.testbit, excluded_middle_informative; (reflexivity || congruence)).
  fold (bit x (k - 1)) in *. generalize dependent (bit x (k - 1)). generalize (bv_nat x / 2 ^ k). intros h b R.
  assert (0 <= Z.b2z b <= 1) by (destruct b; cbn; lia).
  unfold bv_udiv, bv_urem, bv_ult, bv_sub, ite. rewrite (nat_small W h), (nat_small W (2 * h + _)) by lia.
  destruct (Z.eqb_spec (bv_nat y) 0) as [E | N]; rewrite doubled; unfold of.
  - rewrite E, nat_small, Z.sub_0_r by lia. destruct excluded_middle_informative; [lia |].
    split; [symmetry; apply (doubled (-1) true) | reflexivity].
  - pose proof (Z.div_mod h _ N). pose proof (Z.mod_pos_bound h (bv_nat y)). pose proof (Z.mod_le h (bv_nat y)).
    rewrite nat_small by lia. destruct excluded_middle_informative.
    + rewrite (doubled _ false). cbn [Z.b2z]. split; apply f_equal; symmetry;
        [apply (Z.div_unique _ _ _ (2 * (h mod bv_nat y) + Z.b2z b)) | apply (Z.mod_unique _ _ (2 * (h / bv_nat y)))]; lia.
    + rewrite (doubled _ true). cbn [Z.b2z]. split; apply f_equal; symmetry;
        [apply (Z.div_unique _ _ _ (2 * (h mod bv_nat y) + Z.b2z b - bv_nat y))
        | apply (Z.mod_unique _ _ (2 * (h / bv_nat y) + 1))]; lia.
Qed.

Lemma division_start y : bv_udiv (of 0) y = ite (y = of 0) (bv_not (of 0)) (of 0) /\ bv_urem (of 0) y = of 0.
Proof.
  unfold bv_udiv, bv_urem, ite, of. rewrite not_of, nat_zero, Zdiv_0_l, Zmod_0_l.
  destruct excluded_middle_informative as [E | E]; rewrite same_value, nat_zero in E; split_tests; auto.
Qed.

Lemma remainder_by_power k x y : 0 <= k -> bv_nat y = 2 ^ k -> bv_urem x y = bv_and x (of (2 ^ k - 1)).
Proof.
  intros K E. pose proof (power_positive k K). pose proof (nat_range y). unfold bv_urem, bv_and, of.
  rewrite nat_small, E by lia. split_tests. rewrite <- Z.land_ones, Z.ones_equiv by lia. reflexivity.
Qed.

Lemma difference_zero x y : x = y <-> bv_sub x y = of 0.
Proof. unfold of. by_values. Qed.

Lemma extract_whole x : bv_extract W W 0 x = x.
Proof. bit_by_bit. Qed.

End WordLaws.

(** ** Words as integers *)

Section WordValues.
Open Scope Z_scope.
Context {model : Model} {W : Width}.
Implicit Types x y z : word W.
Let of := bv_of W.

Lemma quotient_unique a d q : 0 <= a - d * q < d -> div a d = q /\ modulo a d = a - d * q.
Proof.
  intros. rewrite div_positive, modulo_positive by lia.
  split; symmetry; [apply (Z.div_unique _ _ _ (a - d * q)) | apply (Z.mod_unique _ _ q)]; lia.
Qed.

Lemma corners a b c d k h m n : a <= m <= b -> c <= n <= d ->
  k * a * c <= h -> k * a * d <= h -> k * b * c <= h -> k * b * d <= h -> k * (m * n) <= h.
Proof.
  assert (forall u l t r, l <= t <= r -> u * l <= h -> u * r <= h -> u * t <= h) as between
    by (intros u; destruct (Z_lt_dec u 0); nia).
  intros. replace (k * (m * n)) with (k * n * m) by ring. apply (between _ a _ b); auto.
  - replace (k * n * a) with (k * a * n) by ring. apply (between _ c _ d); auto.
  - replace (k * n * b) with (k * b * n) by ring. apply (between _ c _ d); auto.
Qed.

Lemma int_small n : - 2 ^ (Zpos W - 1) <= n < 2 ^ (Zpos W - 1) -> bv_int (bv_of W n) = n.
Proof. intros. pose proof (int_range (bv_of W n)). pose proof (size_halves W). apply (of_apart W); [lia | apply of_int]. Qed.

Lemma int_of a : bv_int (of a) = modulo (a + 2 ^ (Zpos W - 1)) (2 * 2 ^ (Zpos W - 1)) - 2 ^ (Zpos W - 1).
Proof.
  pose proof (size_halves W) as E. pose proof (size_positive W) as P. rewrite <- E, modulo_positive by lia.
  set (n := a + _). pose proof (Z.div_mod n (2 ^ Zpos W)). pose proof (Z.mod_pos_bound n _ P).
  unfold of. rewrite (of_wrapped W a (n mod 2 ^ Zpos W - 2 ^ (Zpos W - 1)) (n / 2 ^ Zpos W)) by lia.
  apply int_small. lia.
Qed.

Lemma slice_of V j a : 0 <= j <= Zpos W - Zpos V -> bv_extract W V j (of a) = bv_of V (a / 2 ^ j).
Proof.
  intros. apply same_bits. intros. unfold of. rewrite bit_extract, !bit_literal, Z.div_pow2_bits by lia.
  unfold within. split_tests. reflexivity.
Qed.

Lemma unsigned_division x y :
  let (a, b) := (bv_nat x, bv_nat y) in let (q, r) := (bv_nat (bv_udiv x y), bv_nat (bv_urem x y)) in
  if b =? 0 then bv_udiv x y = of (-1) /\ r = a else q = div a b /\ r = modulo a b /\ q <= a /\ r <= a /\ r < b.
Proof.
  cbv beta iota. unfold bv_udiv, bv_urem. destruct (Z.eqb_spec (bv_nat y) 0) as [| N]; [auto |]. note_ranges.
  pose proof (Z.div_mod (bv_nat x) _ N). pose proof (Z.mod_pos_bound (bv_nat x) (bv_nat y)).
  pose proof (quotient_range x (bv_nat y)). rewrite !nat_small, div_positive, modulo_positive by lia. nia.
Qed.

Lemma signed_division x y :
  let (a, b) := (bv_int x, bv_int y) in let (q, r) := (bv_int (bv_sdiv x y), bv_int (bv_srem x y)) in
  (b = 0 -> bv_sdiv x y = of (if a <? 0 then 1 else -1) /\ r = a) /\
  (b <> 0 -> (bv_sdivo x y -> q = a) /\ (~ bv_sdivo x y -> a = b * q + r) /\
    Z.abs r < Z.abs b /\ Z.abs q <= Z.abs a /\ (a < 0 -> a <= r <= 0) /\ (0 <= a -> 0 <= r <= a)).
Proof.
  cbv beta iota. unfold bv_sdiv, bv_srem, bv_sdivo. pose proof (int_zero y).
  destruct (Z.eqb_spec (bv_nat y) 0); split; try tauto. intros N.
  pose proof (int_range x). pose proof (int_range y). pose proof (size_halves W).
  generalize dependent (bv_int x). generalize dependent (bv_int y). intros b _ N B a A.
  pose proof (Z.quot_rem' a b). pose proof (Z.rem_bound_abs a _ N).
  pose proof (Z.rem_nonneg a _ N). pose proof (Z.rem_nonpos a _ N). rewrite (int_small (Z.rem a b)) by lia.
  assert (Z.abs a = Z.abs b * Z.abs (Z.quot a b) + Z.abs (Z.rem a b)) as M
    by (rewrite <- Z.quot_abs, <- Z.rem_abs by lia; apply Z.quot_rem').
  generalize dependent (Z.quot a b). generalize dependent (Z.rem a b). intros r ? ? ? q E M.
  assert (Z.abs q + Z.abs r <= Z.abs a) by (clear - M N; nia).
  destruct (Z.eq_dec q (2 ^ (Zpos W - 1))) as [Q | Q].
  - assert (a = - q /\ r = 0) as [] by lia. assert (b = -1) by (clear M; nia).
    rewrite (of_wrapped W q a 1), int_small by lia. lia.
  - rewrite int_small by lia. clear M. repeat split; lia.
Qed.

Lemma sum_of_bits m n : Z.lor m n = Z.lxor m n + Z.land m n /\ Z.lor m n + Z.land m n = m + n.
Proof.
  assert (forall u v w, (forall i, Z.testbit u i && Z.testbit v i = false /\
    xorb (Z.testbit u i) (Z.testbit v i) = Z.testbit w i) -> w = u + v) as apart.
  { intros u v w B. rewrite Z.add_nocarry_lxor; apply Z.bits_inj; intros i;
      rewrite ?Z.lxor_spec, ?Z.land_spec, ?Z.bits_0; destruct (B i); auto. }
  assert (Z.lor m n = Z.lxor m n + Z.land m n /\ Z.lor m n = m + Z.ldiff n m /\ n = Z.ldiff n m + Z.land m n); [| lia].
  repeat split; apply apart; intros i; rewrite ?Z.lor_spec, ?Z.lxor_spec, ?Z.land_spec, ?Z.ldiff_spec;
    destruct (Z.testbit m i), (Z.testbit n i); auto.
Qed.

Lemma overlap x y : let (n, u) := (bv_nat (bv_and x y), bv_nat (bv_or x y)) in
  u + n = bv_nat x + bv_nat y /\ bv_nat (bv_xor x y) = u - n /\ n <= bv_nat x /\ n <= bv_nat y.
Proof.
  cbv beta iota. note_ranges. destruct (sum_of_bits (bv_nat x) (bv_nat y)).
  assert (Z.lor (bv_nat x) (bv_nat y) = bv_nat (bv_or x y)) as O.
  { apply Z.bits_inj'. intros i ?. rewrite Z.lor_spec. fold (bit x i) (bit y i) (bit (bv_or x y) i). bit_by_bit. }
  assert (forall m n, 0 <= n -> Z.land m n <= n) as least.
  { intros m n ?. destruct (sum_of_bits (Z.ldiff n m) (Z.land n m)) as [_ S]. rewrite Z.lor_ldiff_and in S.
    replace (Z.land (Z.ldiff n m) _) with 0 in S by (rewrite (Z.land_comm n), Z.land_assoc, Z.land_ldiff; reflexivity).
    rewrite Z.land_comm. pose proof (Z.ldiff_nonneg n m). lia. }
  pose proof (least (bv_nat x) (bv_nat y)). pose proof (least (bv_nat y) (bv_nat x)) as L. rewrite Z.land_comm in L.
  pose proof (Z.land_nonneg (bv_nat x) (bv_nat y)). pose proof (Z.lxor_nonneg (bv_nat x) (bv_nat y)).
  pose proof (nat_range (bv_or x y)). unfold bv_and, bv_xor. rewrite !nat_small; lia.
Qed.

Lemma nat_power y : bv_nat y < Zpos W -> bv_nat (bv_shl (of 1) y) = 2 ^ bv_nat y.
Proof.
  intros. note_ranges. pose proof (power_positive (bv_nat y)). pose proof (Z.pow_lt_mono_r 2 (bv_nat y) (Zpos W)).
  unfold bv_shl, of. rewrite (nat_small W 1), nat_small; lia.
Qed.

Lemma left_scale x y : let p := bv_shl (of 1) y in
  (if bv_nat y <? Zpos W then bv_ult y p else bv_shl x y = of 0) /\ bv_shl x y = bv_mul x p.
Proof.
  cbv zeta. note_ranges. split; [split_tests |].
  - unfold bv_ult. rewrite nat_power by lia. apply Z.pow_gt_lin_r; lia.
  - unfold of. rewrite shift_left. bit_by_bit.
  - unfold bv_shl, of. rewrite (nat_small W 1), Z.mul_1_l, <- mul_of, of_nat by lia. reflexivity.
Qed.

Lemma right_scale x y :
  (if bv_nat y <? Zpos W then bv_ule (bv_lshr x y) x else bv_lshr x y = of 0) /\
  (bv_nat y < Zpos W -> bv_lshr x y = bv_udiv x (bv_shl (of 1) y)).
Proof.
  note_ranges. pose proof (power_positive (bv_nat y)). split; [split_tests |].
  - unfold bv_ule, bv_lshr. rewrite nat_small by (apply quotient_range; lia). apply Z.div_le_upper_bound; nia.
  - unfold of. rewrite shift_right. bit_by_bit.
  - intros. unfold bv_udiv. rewrite nat_power by lia. split_tests. reflexivity.
Qed.

Lemma short_sum y z : bv_nat y + bv_nat z < Zpos W -> bv_nat (bv_add y z) = bv_nat y + bv_nat z.
Proof. intros. note_ranges. pose proof (Z.pow_gt_lin_r 2 (Zpos W)). apply nat_small. lia. Qed.

End WordValues.

(** Proves a rule from a fact that says the same with other tests. *)
Ltac by_cases fact := open_words; generalize fact; cbv beta iota zeta; unfold ite; split_tests; intuition (congruence || lia).

(** Proves that two shifts are one. *)
Ltac by_merging :=
  open_words; note_ranges; unfold ite; rewrite ?shift_left, ?shift_right;
  destruct excluded_middle_informative; rewrite ?short_sum by lia; bit_by_bit.
