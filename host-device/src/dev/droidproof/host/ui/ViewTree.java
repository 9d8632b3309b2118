package dev.droidproof.host.ui;

import android.graphics.Rect;
import android.view.View;
import android.view.ViewGroup;
import android.widget.Checkable;
import android.widget.TextView;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.WeakHashMap;

/** Describes the visible views with the attributes that UiAutomator reports. Main thread only. */
final class ViewTree {

  private static final Map<View, Integer> IDS = new WeakHashMap<>();
  private static int lastId;

  private ViewTree() {}

  static Map<String, Object> describe(View view) {
    Rect bounds = new Rect();
    boolean displayed = view.getGlobalVisibleRect(bounds);
    Map<String, Object> attributes = new LinkedHashMap<>();
    attributes.put("package", view.getContext().getPackageName());
    attributes.put("class", view.getAccessibilityClassName().toString());
    attributes.put("text", view instanceof TextView label ? label.getText().toString() : "");
    attributes.put("content-desc", Objects.toString(view.getContentDescription(), ""));
    attributes.put("resource-id", resourceName(view));
    attributes.put("checkable", view instanceof Checkable);
    attributes.put("checked", view instanceof Checkable box && box.isChecked());
    attributes.put("clickable", view.isClickable());
    attributes.put("enabled", view.isEnabled());
    attributes.put("focusable", view.isFocusable());
    attributes.put("focused", view.isFocused());
    attributes.put("long-clickable", view.isLongClickable());
    attributes.put("selected", view.isSelected());
    attributes.put("bounds", bounds.toShortString());
    attributes.put("displayed", displayed);
    return Map.of(
      "id",
      IDS.computeIfAbsent(view, unused -> ++lastId),
      "attributes",
      attributes,
      "children",
      childrenOf(view)
    );
  }

  private static List<Map<String, Object>> childrenOf(View view) {
    List<Map<String, Object>> children = new ArrayList<>();
    if (view instanceof ViewGroup group) {
      for (int i = 0; i < group.getChildCount(); i++) {
        if (group.getChildAt(i).getVisibility() == View.VISIBLE) {
          children.add(describe(group.getChildAt(i)));
        }
      }
    }
    return children;
  }

  /** An id that was generated at run time has no package in its top byte, and no name. */
  private static String resourceName(View view) {
    int id = view.getId();
    return id == View.NO_ID || id >>> 24 == 0 ? "" : view.getResources().getResourceName(id);
  }
}
