<!-- docs/dbus.md says which object has which interface. -->
<node>
  <interface name="org.lcdd1.Manager">
    <method name="Reload">
    </method>
    <method name="ListFonts">
      <arg name="fonts" type="a(sau)" direction="out"/>
    </method>
    <method name="SetValue">
      <arg name="name" type="s" direction="in"/>
      <arg name="value" type="s" direction="in"/>
      <arg name="ttl_seconds" type="u" direction="in"/>
    </method>
    <method name="SetPicture">
      <arg name="name" type="s" direction="in"/>
      <arg name="width" type="u" direction="in"/>
      <arg name="height" type="u" direction="in"/>
      <arg name="pixels" type="ay" direction="in"/>
      <arg name="ttl_seconds" type="u" direction="in"/>
    </method>
    <method name="GetValue">
      <arg name="name" type="s" direction="in"/>
      <arg name="json" type="s" direction="out"/>
    </method>
    <method name="ListValues">
      <arg name="values" type="a{ss}" direction="out"/>
    </method>
    <property name="Version" type="s" access="read">
      <annotation name="org.freedesktop.DBus.Property.EmitsChangedSignal" value="const"/>
    </property>
  </interface>
  <interface name="org.lcdd1.Canvas">
    <method name="Clear">
    </method>
    <method name="Print">
      <arg name="text" type="s" direction="in"/>
    </method>
    <method name="SetLine">
      <arg name="row" type="u" direction="in"/>
      <arg name="text" type="s" direction="in"/>
    </method>
    <method name="ScrollLine">
      <arg name="row" type="u" direction="in"/>
      <arg name="text" type="s" direction="in"/>
    </method>
    <method name="ScrollText">
      <arg name="y" type="u" direction="in"/>
      <arg name="text" type="s" direction="in"/>
      <arg name="options" type="a{sv}" direction="in"/>
    </method>
    <method name="DrawText">
      <arg name="x" type="i" direction="in"/>
      <arg name="y" type="i" direction="in"/>
      <arg name="text" type="s" direction="in"/>
      <arg name="options" type="a{sv}" direction="in"/>
    </method>
    <method name="DrawBar">
      <arg name="x" type="i" direction="in"/>
      <arg name="y" type="i" direction="in"/>
      <arg name="width" type="u" direction="in"/>
      <arg name="height" type="u" direction="in"/>
      <arg name="fraction" type="d" direction="in"/>
    </method>
    <method name="Fill">
      <arg name="x" type="i" direction="in"/>
      <arg name="y" type="i" direction="in"/>
      <arg name="width" type="u" direction="in"/>
      <arg name="height" type="u" direction="in"/>
      <arg name="color" type="s" direction="in"/>
    </method>
    <method name="DrawRect">
      <arg name="x" type="i" direction="in"/>
      <arg name="y" type="i" direction="in"/>
      <arg name="width" type="u" direction="in"/>
      <arg name="height" type="u" direction="in"/>
      <arg name="color" type="s" direction="in"/>
    </method>
    <method name="DrawLine">
      <arg name="x1" type="i" direction="in"/>
      <arg name="y1" type="i" direction="in"/>
      <arg name="x2" type="i" direction="in"/>
      <arg name="y2" type="i" direction="in"/>
      <arg name="color" type="s" direction="in"/>
    </method>
    <method name="DrawImage">
      <arg name="file" type="ay" direction="in"/>
      <arg name="options" type="a{sv}" direction="in"/>
    </method>
    <method name="Freeze">
      <arg name="max_ms" type="u" direction="in"/>
    </method>
    <method name="Thaw">
    </method>
    <property name="Width" type="u" access="read">
      <annotation name="org.freedesktop.DBus.Property.EmitsChangedSignal" value="const"/>
    </property>
    <property name="Height" type="u" access="read">
      <annotation name="org.freedesktop.DBus.Property.EmitsChangedSignal" value="const"/>
    </property>
    <property name="Columns" type="u" access="read">
      <annotation name="org.freedesktop.DBus.Property.EmitsChangedSignal" value="const"/>
    </property>
    <property name="Rows" type="u" access="read">
      <annotation name="org.freedesktop.DBus.Property.EmitsChangedSignal" value="const"/>
    </property>
  </interface>
  <interface name="org.lcdd1.Display">
    <method name="Flush">
    </method>
    <method name="Snapshot">
      <arg name="png" type="ay" direction="out"/>
    </method>
    <method name="WaitForChange">
      <arg name="seen" type="t" direction="in"/>
      <arg name="count" type="t" direction="out"/>
    </method>
    <method name="AwaitChange">
      <arg name="seen" type="t" direction="in"/>
      <arg name="count" type="t" direction="out"/>
    </method>
    <method name="ReadText">
      <arg name="rows" type="as" direction="out"/>
    </method>
    <method name="Notify">
      <arg name="text" type="s" direction="in"/>
      <arg name="ms" type="u" direction="in"/>
    </method>
    <method name="AddLayer">
      <arg name="name" type="s" direction="in"/>
      <arg name="options" type="a{sv}" direction="in"/>
      <arg name="layer" type="o" direction="out"/>
    </method>
    <method name="DefineGlyph">
      <arg name="character" type="s" direction="in"/>
      <arg name="rows" type="ay" direction="in"/>
    </method>
    <method name="Reinitialize">
    </method>
    <method name="ShowTestCard">
    </method>
    <method name="ShowPage">
      <arg name="name" type="s" direction="in"/>
    </method>
    <method name="Ask">
      <arg name="text" type="s" direction="in"/>
      <arg name="timeout_ms" type="u" direction="in"/>
      <arg name="yes" type="b" direction="out"/>
    </method>
    <method name="Choose">
      <arg name="text" type="s" direction="in"/>
      <arg name="timeout_ms" type="u" direction="in"/>
      <arg name="options" type="as" direction="in"/>
      <arg name="position" type="u" direction="out"/>
    </method>
    <method name="AskNumber">
      <arg name="text" type="s" direction="in"/>
      <arg name="timeout_ms" type="u" direction="in"/>
      <arg name="start" type="d" direction="in"/>
      <arg name="min" type="d" direction="in"/>
      <arg name="max" type="d" direction="in"/>
      <arg name="step" type="d" direction="in"/>
      <arg name="number" type="d" direction="out"/>
    </method>
    <method name="ShowProgress">
      <arg name="text" type="s" direction="in"/>
      <arg name="timeout_ms" type="u" direction="in"/>
      <arg name="owned" type="b" direction="in"/>
      <arg name="id" type="u" direction="out"/>
    </method>
    <method name="UpdateProgress">
      <arg name="id" type="u" direction="in"/>
      <arg name="fraction" type="d" direction="in"/>
    </method>
    <method name="AwaitProgress">
      <arg name="id" type="u" direction="in"/>
    </method>
    <method name="EndProgress">
      <arg name="id" type="u" direction="in"/>
    </method>
    <method name="CancelDialogs">
    </method>
    <property name="Module" type="s" access="read">
      <annotation name="org.freedesktop.DBus.Property.EmitsChangedSignal" value="const"/>
    </property>
    <property name="Kind" type="s" access="read">
      <annotation name="org.freedesktop.DBus.Property.EmitsChangedSignal" value="const"/>
    </property>
    <property name="State" type="s" access="read">
      <annotation name="org.freedesktop.DBus.Property.EmitsChangedSignal" value="true"/>
    </property>
    <property name="LastError" type="s" access="read">
      <annotation name="org.freedesktop.DBus.Property.EmitsChangedSignal" value="true"/>
    </property>
    <property name="SurfacePath" type="s" access="read">
      <annotation name="org.freedesktop.DBus.Property.EmitsChangedSignal" value="const"/>
    </property>
    <property name="SurfaceFormat" type="s" access="read">
      <annotation name="org.freedesktop.DBus.Property.EmitsChangedSignal" value="const"/>
    </property>
    <property name="SurfaceStride" type="u" access="read">
      <annotation name="org.freedesktop.DBus.Property.EmitsChangedSignal" value="const"/>
    </property>
    <property name="Rotation" type="u" access="read">
      <annotation name="org.freedesktop.DBus.Property.EmitsChangedSignal" value="const"/>
    </property>
    <property name="Features" type="as" access="read">
      <annotation name="org.freedesktop.DBus.Property.EmitsChangedSignal" value="const"/>
    </property>
    <property name="Ink" type="s" access="read">
      <annotation name="org.freedesktop.DBus.Property.EmitsChangedSignal" value="const"/>
    </property>
    <property name="Paper" type="s" access="read">
      <annotation name="org.freedesktop.DBus.Property.EmitsChangedSignal" value="const"/>
    </property>
    <property name="Pages" type="as" access="read">
      <annotation name="org.freedesktop.DBus.Property.EmitsChangedSignal" value="true"/>
    </property>
    <property name="Page" type="s" access="read">
      <annotation name="org.freedesktop.DBus.Property.EmitsChangedSignal" value="true"/>
    </property>
    <property name="PageHeld" type="b" access="read">
      <annotation name="org.freedesktop.DBus.Property.EmitsChangedSignal" value="true"/>
    </property>
    <property name="PagesCovered" type="b" access="read">
      <annotation name="org.freedesktop.DBus.Property.EmitsChangedSignal" value="true"/>
    </property>
    <property name="Asleep" type="b" access="read">
      <annotation name="org.freedesktop.DBus.Property.EmitsChangedSignal" value="true"/>
    </property>
    <property name="Statistics" type="a{st}" access="read">
      <annotation name="org.freedesktop.DBus.Property.EmitsChangedSignal" value="false"/>
    </property>
    <property name="Power" type="b" access="readwrite">
      <annotation name="org.freedesktop.DBus.Property.EmitsChangedSignal" value="true"/>
    </property>
    <property name="Backlight" type="u" access="readwrite">
      <annotation name="org.freedesktop.DBus.Property.EmitsChangedSignal" value="true"/>
    </property>
    <property name="BacklightColor" type="s" access="readwrite">
      <annotation name="org.freedesktop.DBus.Property.EmitsChangedSignal" value="true"/>
    </property>
    <property name="Contrast" type="u" access="readwrite">
      <annotation name="org.freedesktop.DBus.Property.EmitsChangedSignal" value="true"/>
    </property>
    <property name="RefreshRate" type="u" access="readwrite">
      <annotation name="org.freedesktop.DBus.Property.EmitsChangedSignal" value="true"/>
    </property>
    <property name="Dither" type="s" access="readwrite">
      <annotation name="org.freedesktop.DBus.Property.EmitsChangedSignal" value="true"/>
    </property>
    <signal name="Touch">
      <arg name="phase" type="s"/>
      <arg name="x" type="i"/>
      <arg name="y" type="i"/>
    </signal>
    <signal name="RawTouch">
      <arg name="phase" type="s"/>
      <arg name="x" type="d"/>
      <arg name="y" type="d"/>
    </signal>
    <signal name="Key">
      <arg name="key" type="s"/>
      <arg name="pressed" type="b"/>
    </signal>
    <signal name="Action">
      <arg name="name" type="s"/>
      <arg name="argument" type="s"/>
    </signal>
  </interface>
  <interface name="org.lcdd1.Simulator">
    <method name="InjectFault">
      <arg name="fault" type="s" direction="in"/>
    </method>
    <method name="InjectTouch">
      <arg name="phase" type="s" direction="in"/>
      <arg name="x" type="d" direction="in"/>
      <arg name="y" type="d" direction="in"/>
    </method>
    <method name="InjectKey">
      <arg name="key" type="s" direction="in"/>
      <arg name="pressed" type="b" direction="in"/>
    </method>
    <method name="InjectKnob">
      <arg name="clicks" type="i" direction="in"/>
    </method>
    <property name="Breaches" type="a{st}" access="read">
      <annotation name="org.freedesktop.DBus.Property.EmitsChangedSignal" value="false"/>
    </property>
    <property name="Counters" type="a{st}" access="read">
      <annotation name="org.freedesktop.DBus.Property.EmitsChangedSignal" value="false"/>
    </property>
    <property name="Light" type="u" access="read">
      <annotation name="org.freedesktop.DBus.Property.EmitsChangedSignal" value="false"/>
    </property>
    <property name="Registers" type="s" access="read">
      <annotation name="org.freedesktop.DBus.Property.EmitsChangedSignal" value="false"/>
    </property>
  </interface>
  <interface name="org.lcdd1.Layer">
    <method name="Remove">
    </method>
    <method name="OpenBuffer">
      <arg name="buffer" type="h" direction="out"/>
      <arg name="format" type="s" direction="out"/>
      <arg name="stride" type="u" direction="out"/>
    </method>
    <method name="Present">
    </method>
    <method name="PresentRegion">
      <arg name="rectangles" type="a(iiuu)" direction="in"/>
    </method>
    <property name="X" type="i" access="readwrite">
      <annotation name="org.freedesktop.DBus.Property.EmitsChangedSignal" value="true"/>
    </property>
    <property name="Y" type="i" access="readwrite">
      <annotation name="org.freedesktop.DBus.Property.EmitsChangedSignal" value="true"/>
    </property>
    <property name="Z" type="i" access="readwrite">
      <annotation name="org.freedesktop.DBus.Property.EmitsChangedSignal" value="true"/>
    </property>
    <property name="Visible" type="b" access="readwrite">
      <annotation name="org.freedesktop.DBus.Property.EmitsChangedSignal" value="true"/>
    </property>
    <signal name="Touch">
      <arg name="phase" type="s"/>
      <arg name="x" type="i"/>
      <arg name="y" type="i"/>
    </signal>
    <signal name="Key">
      <arg name="key" type="s"/>
      <arg name="pressed" type="b"/>
    </signal>
  </interface>
</node>
